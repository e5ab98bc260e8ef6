package dev.retc.internal.report;

import dev.retc.internal.io.Numbers;
import dev.retc.internal.math.Matrices;
import dev.retc.internal.problem.HalfSpace;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.Signals;
import dev.retc.internal.sim.Envelope;
import dev.retc.internal.sim.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plots of closed-loop runs, on one time axis. The first run is the subject, the others rivals. */
public final class TracePlots {
  /** What is this small beside the run's largest state or input is round-off. */
  private static final double ROUND_OFF = 1e-10;

  /** More setpoints than this are a trajectory, not events. */
  private static final int MOST_EVENTS = 12;

  private static final int AIM = 6;
  private static final int ESTIMATED = 4;
  private static final int ASIDE = 3;

  private final Problem problem;
  private final Map<String, Recording> runs;
  private final Recording own;
  private final double period;
  private final double[] span;
  private final double resolution;

  /** The runs are in order, and there is at least one. */
  public TracePlots(Problem problem, Map<String, Recording> runs) {
    this.problem = problem;
    this.runs = runs;
    own = runs.values().iterator().next();
    period = problem.plant().period().orElse(1);
    span = times(own.get(Recording.Signal.TOKENS, 0));
    double largest =
        Stream.of(Recording.Signal.STATE, Recording.Signal.INPUT)
            .flatMap(
                signal ->
                    IntStream.range(0, Recording.MOST_ENTRIES).mapToObj(i -> own.get(signal, i)))
            .flatMapToDouble(envelope -> Arrays.stream(envelope.values()))
            .map(Math::abs)
            .max()
            .orElse(0);
    // A run that diverges would round all of its start away.
    resolution =
        Math.pow(10, Math.floor(Math.log10(ROUND_OFF * Math.max(1e-200, Math.min(1e4, largest)))));
  }

  private double[] times(Envelope envelope) {
    return Arrays.stream(envelope.steps()).map(k -> Numbers.rounded(k * period, 12)).toArray();
  }

  /** Outputs, inputs, the bucket, further states, loads and the cost. */
  public List<Plot> all(boolean simulated) {
    boolean direct = problem.plant().c().isEmpty();
    List<Plot> plots = new ArrayList<>();
    if (!direct) {
      entries(problem.outputs()).forEach(i -> plots.add(output(i)));
    }
    // A state is aimed at only where it is what is measured.
    List<Plot> states =
        entries(problem.ownStates()).mapToObj(i -> state(i, direct, simulated)).toList();
    boolean statesFirst = direct && states.size() <= 4;
    plots.addAll(statesFirst ? states : List.of());
    entries(problem.inputs()).forEach(q -> plots.add(input(q)));
    entries(problem.disturbances()).forEach(j -> plots.add(unlessLevel(disturbance(j))));
    plots.add(bucket());
    plots.addAll(statesFirst ? List.of() : states);
    if (problem.observer().filter(Problem.Observer::offsetFree).isPresent()) {
      entries(problem.inputs()).forEach(q -> plots.add(unlessLevel(load(q))));
    }
    plots.add(cumulativeCost());
    return plots;
  }

  /** Outputs, inputs and disturbances alone, for a run with no controller. */
  public List<Plot> signals() {
    return Stream.of(
            entries(problem.outputs()).mapToObj(this::output),
            entries(problem.inputs()).mapToObj(this::input),
            entries(problem.disturbances()).mapToObj(this::disturbance))
        .flatMap(kind -> kind)
        .toList();
  }

  private static IntStream entries(int count) {
    return IntStream.range(0, Math.min(Recording.MOST_ENTRIES, count));
  }

  private Plot plot(String name, String title, String up) {
    Plot plot =
        new Plot(name, title, problem.plant().period().isPresent() ? "time [s]" : "step", up);
    plot.onTimeAxis = true;
    events().forEach((step, kinds) -> plot.marks.add(new Plot.Mark(kinds, (double) step * period)));
    return plot;
  }

  /** What happens in each step that is shown. */
  private Map<Long, String> events() {
    Scenario scenario = problem.scenario();
    Map<Long, String> events = new TreeMap<>();
    note(events, "setpoint", scenario.setpoints());
    note(events, "disturbance", scenario.disturbances());
    note(events, "push", scenario.pushes());
    note(events, "load", scenario.loads());
    return events;
  }

  private void note(Map<Long, String> all, String kind, List<Scenario.Event> events) {
    for (Scenario.Event event :
        events.size() > MOST_EVENTS || span.length == 0 ? List.<Scenario.Event>of() : events) {
      double at = (double) event.step() * period;
      if (at >= span[0] && at <= span[span.length - 1]) {
        all.merge(event.step(), kind, (first, next) -> first + ", " + next);
      }
    }
  }

  private Plot draw(Plot plot, String label, Plot.Style how, int colour, Envelope envelope) {
    return plot.add(
        label,
        how,
        colour,
        times(envelope),
        Arrays.stream(envelope.values())
            .map(v -> resolution * Math.rint(v / resolution) + 0.0)
            .toArray());
  }

  private Plot drawRuns(Plot plot, Plot.Style how, Recording.Signal signal, int i) {
    runs.forEach((name, run) -> draw(plot, name, how, (int) plot.named(), run.get(signal, i)));
    return plot;
  }

  /** Entry i of a signal in every run, under the model's name for it. */
  private Plot entry(
      String letter, String kind, List<Signals.Signal> names, Recording.Signal signal, int i) {
    Signals.Signal named = names.get(i);
    Plot.Style how = signal == Recording.Signal.INPUT ? Plot.Style.STAIRS : Plot.Style.LINE;
    return drawRuns(
        plot(letter + (i + 1), kind + " " + named.name(), named.label()), how, signal, i);
  }

  private Plot output(int i) {
    Plot plot = entry("y", "Output", problem.signals().outputs(), Recording.Signal.OUTPUT, i);
    double[] row = problem.outputMap().toArray2()[i];
    double atZero = problem.outputsAt(new double[row.length])[i];
    return bounded(aimed(plot, i), problem.constraints().states(), row, atZero);
  }

  private Plot aimed(Plot plot, int i) {
    Envelope setpoint = own.get(Recording.Signal.SETPOINT, i);
    Envelope target = own.get(Recording.Signal.TARGET, i);
    draw(plot, "setpoint", Plot.Style.REFERENCE, AIM, setpoint);
    return Arrays.equals(setpoint.values(), target.values())
        ? plot
        : draw(plot, "target", Plot.Style.REFERENCE, ASIDE, target);
  }

  private Plot state(int i, boolean measured, boolean simulated) {
    boolean observed = problem.observer().isPresent();
    String kind = observed && !simulated ? "Estimated state" : "State";
    Plot plot = entry("x", kind, problem.signals().states(), Recording.Signal.STATE, i);
    if (observed && simulated) {
      draw(plot, "estimate", Plot.Style.LINE, ESTIMATED, own.get(Recording.Signal.ESTIMATE, i));
    }
    plot.needless =
        !measured
            && (plot.isLevel()
                || problem.outputShowing(i).orElse(Recording.MOST_ENTRIES)
                    < Recording.MOST_ENTRIES);
    return bounded(
        measured ? aimed(plot, i) : plot,
        problem.constraints().states(),
        unit(problem.states(), i),
        0);
  }

  private static Plot unlessLevel(Plot plot) {
    plot.needless = plot.isLevel();
    return plot;
  }

  private Plot input(int q) {
    Plot plot = entry("u", "Input", problem.signals().inputs(), Recording.Signal.INPUT, q);
    draw(plot, "sent", Plot.Style.DOTS, 0, own.get(Recording.Signal.SENT, q));
    return bounded(plot, problem.constraints().inputs(), unit(problem.inputs(), q), 0);
  }

  private Plot disturbance(int j) {
    Signals.Signal signal = problem.signals().disturbances().get(j);
    return draw(
        plot("d" + (j + 1), "Disturbance " + signal.name(), signal.label()),
        "measured",
        Plot.Style.STAIRS,
        ASIDE,
        own.get(Recording.Signal.DISTURBANCE, j));
  }

  private Plot load(int q) {
    Signals.Signal signal = problem.signals().inputs().get(q);
    return draw(
        plot("load" + (q + 1), "Estimated load on " + signal.name(), signal.label()),
        "estimate",
        Plot.Style.LINE,
        ESTIMATED,
        own.get(Recording.Signal.LOAD, q));
  }

  private Plot bucket() {
    Plot plot = bucketPlot("bucket");
    draw(
        plot,
        runs.keySet().iterator().next(),
        Plot.Style.STAIRS,
        0,
        own.get(Recording.Signal.TOKENS, 0));
    draw(plot, "relaxed", Plot.Style.DOTS, ASIDE, own.get(Recording.Signal.RELAXED, 0));
    draw(plot, "cut short", Plot.Style.DOTS, ESTIMATED, own.get(Recording.Signal.CUT_SHORT, 0));
    draw(plot, "skipped", Plot.Style.DOTS, AIM, own.get(Recording.Signal.SKIPPED, 0));
    return plot.level("size", Plot.Style.BOUND, span, (double) problem.bucket().size());
  }

  Plot bucketLevels() {
    return drawRuns(bucketPlot("levels"), Plot.Style.STAIRS, Recording.Signal.TOKENS, 0);
  }

  private Plot bucketPlot(String name) {
    Plot plot = plot(name, "Bucket level", "tokens");
    plot.least = 0;
    return plot;
  }

  Plot cumulativeCost() {
    return drawRuns(
        plot("cost", "Cumulative cost", "cost"), Plot.Style.LINE, Recording.Signal.COST, 0);
  }

  private static double[] unit(int length, int i) {
    double[] unit = new double[length];
    unit[i] = 1;
    return unit;
  }

  /** Draws the constraints on v that bound the signal row · v + atZero alone. */
  private Plot bounded(Plot plot, List<HalfSpace> polytope, double[] row, double atZero) {
    for (HalfSpace limit : polytope) {
      double factor = Matrices.dot(limit.normal(), row) / Matrices.dot(row, row);
      if (factor * factor * Matrices.dot(row, row)
          > (1 - 1e-12) * Matrices.dot(limit.normal(), limit.normal())) {
        plot.level(
            "bound", Plot.Style.BOUND, span, atZero + (limit.bound() + limit.offset()) / factor);
      }
    }
    return plot;
  }
}
