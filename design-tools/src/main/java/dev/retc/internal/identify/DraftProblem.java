package dev.retc.internal.identify;

import dev.retc.internal.design.Design;
import dev.retc.internal.design.Sampled;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.io.Words;
import dev.retc.internal.problem.Key;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.OperatingPoint;
import dev.retc.internal.problem.Plant;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.ProblemWriter;
import dev.retc.internal.problem.Range;
import dev.retc.internal.problem.RigReader;
import dev.retc.internal.problem.Section;
import dev.retc.internal.problem.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * Makes a problem that runs from an identified model, and from what an existing file says of the
 * rig.
 */
public final class DraftProblem {
  /** The keys that the model and its noise replace. */
  private static final List<Key<?>> REPLACED =
      List.of(
          Keys.NUM,
          Keys.DEN,
          Keys.VARIABLE,
          Keys.D,
          Keys.BD,
          Keys.OPERATING_X,
          Keys.TERMINAL_K,
          Keys.TERMINAL_P,
          Keys.TRUE_A,
          Keys.TRUE_B);

  /** Those that are written in the old model's states, and the limits among them. */
  private static final List<Key<?>> ON_STATES =
      List.of(
          Keys.STATE_NAMES,
          Keys.Q,
          Keys.INITIAL_X,
          Keys.PUSHES,
          Keys.PROCESS_NOISE,
          Keys.EXPECTED_NOISE);

  private static final List<Key<?>> LIMITS_ON_STATES =
      List.of(Keys.X_MIN, Keys.X_MAX, Keys.X_NORMALS, Keys.DISTURBANCE_MAX);

  /**
   * What the input's whole range, and a change by it, cost against the output that they give within
   * a horizon.
   */
  private static final double EFFORT = 0.01;

  private static final double CHANGE = 0.03;

  /** Longer horizons, in base periods, are slow to solve. */
  private static final int MOST_PERIODS = 5;

  private static final int DIGITS = 4;

  private final Identified result;
  private final Plant plant;
  private final Log log;
  private final Map<String, String> comments = new HashMap<>();
  private Settings settings;

  private DraftProblem(Identified result, Settings existing) {
    this.result = result;
    plant = result.plant();
    log = result.log();
    settings = existing;
  }

  /**
   * Returns the text of {@code file} with the model in it. Each key that must go is told to {@code
   * notes}.
   */
  public static String text(Identified result, Path file, Consumer<String> notes) {
    Settings existing = Files.isRegularFile(file) ? Settings.read(file) : Settings.parse("", file);
    DraftProblem draft = new DraftProblem(result, existing);
    Optional<Problem> rig =
        Optional.of(existing).filter(RigReader::describesARig).map(RigReader::read);
    rig.ifPresent(known -> draft.dropOldModel(known, existing, notes));
    draft.addModel(rig);
    draft.addController(rig);
    // It is designed once, so that what is written is known to run.
    Design.of(ProblemReader.read(draft.settings)).compile();
    return ProblemWriter.text(draft.settings, file, draft.comments);
  }

  private void dropOldModel(Problem rig, Settings existing, Consumer<String> notes) {
    if (rig.inputs() != plant.inputs() || rig.outputs() != log.outputs().size()) {
      throw existing.error(
          Section.HARDWARE,
          "and the other keys are for %s and %s, unlike the log; write to another file"
              .formatted(Words.count(rig.inputs(), "input"), Words.count(rig.outputs(), "output")));
    }
    if (rig.disturbances() > 0 && rig.disturbances() != plant.disturbances()) {
      throw existing.error(
          Section.PLANT,
          "has %s; name their columns with --disturbances, or write to another file"
              .formatted(Words.count(rig.disturbances(), "measured disturbance")));
    }
    List<Key<?>> dropped = new ArrayList<>(REPLACED);
    if (!RigReader.hasModel(existing) || !hasTheSameStates(rig.plant())) {
      for (Key<?> key : LIMITS_ON_STATES) {
        if (existing.has(key)) {
          throw existing.error(
              key,
              "is on states that the new model does not have; bound the outputs by y_min and y_max, or give --order");
        }
      }
      dropped.addAll(ON_STATES);
    }
    dropped.stream()
        .filter(
            key ->
                existing.has(key)
                    && !Section.PLANT.holds(key.name())
                    && !key.equals(Keys.EXPECTED_NOISE))
        .forEach(key -> notes.accept(key + " belonged to the old model, and is left out."));
    settings = settings.without(dropped);
  }

  /** Both have the same order, and the outputs and their rates as states. */
  private boolean hasTheSameStates(Plant old) {
    int n = plant.a().getNumRows();
    int rates = n - log.outputs().size();
    return old.a().getNumRows() == n
        && old.outputMap().isIdentical(plant.outputMap(), 1e-6)
        && (rates <= 0
            || (old.continuous()
                && old.a().rows(0, rates).isIdentical(plant.a().rows(0, rates), 1e-6)));
  }

  private <T> void set(Key<T> key, T value, String comment) {
    settings = settings.with(List.of(key.is(value)));
    comments.put(key.name(), comment);
  }

  private <T> void setIfMissing(Key<T> key, T value, String comment) {
    if (!settings.has(key)) {
      set(key, value, comment);
    }
  }

  private void addModel(Optional<Problem> rig) {
    set(
        Keys.TIME,
        "continuous",
        "from retc identify, with a fit of "
            + Arrays.stream(result.fits())
                .mapToObj(fit -> Numbers.brief(fit, 3))
                .collect(Collectors.joining(" and "))
            + " % on held-back data");
    setIfMissing(Keys.PERIOD, log.period(), "seconds in one step");
    set(Keys.A, plant.a(), "");
    set(Keys.B, plant.b(), "");
    set(Keys.C, plant.outputMap(), "");
    set(
        Keys.DEAD_TIME,
        result.deadTimes().stream()
            .mapToDouble(time -> Numbers.rounded(time.value(), DIGITS))
            .toArray(),
        "seconds");
    setIfMissing(Keys.INPUT_NAMES, log.inputs().subList(0, plant.inputs()), "");
    setIfMissing(Keys.OUTPUT_NAMES, log.outputs(), "");
    OperatingPoint point =
        rig.map(known -> result.operatingPointAt(RigReader.idle(known, settings)))
            .orElse(result.operatingPoint());
    set(
        Keys.OPERATING_U,
        rounded(point.u(), DIGITS + 2),
        "a steady state, from which the model counts");
    set(Keys.OPERATING_Y, rounded(point.y(), DIGITS + 2), "");
    if (plant.disturbances() > 0) {
      set(Keys.BD, plant.bd(), "");
      setIfMissing(
          Keys.DISTURBANCE_NAMES, log.inputs().subList(plant.inputs(), log.inputs().size()), "");
      set(Keys.OPERATING_D, rounded(point.d(), DIGITS + 2), "");
    }
  }

  private void addController(Optional<Problem> rig) {
    int m = plant.inputs();
    boolean wired = rig.filter(known -> known.hardware().isWired()).isPresent();
    Range[] ranges =
        IntStream.range(0, m)
            .mapToObj(q -> wired ? rig.get().inputRange(q) : logged(q))
            .toArray(Range[]::new);
    String source = wired ? "what the wiring can give" : "the log's range; write your actuator's";
    setIfMissing(Keys.U_MIN, Stream.of(ranges).mapToDouble(Range::lowest).toArray(), source);
    setIfMissing(Keys.U_MAX, Stream.of(ranges).mapToDouble(Range::highest).toArray(), "");
    setIfMissing(
        Keys.BUCKET_RATE,
        1L,
        "one update in four steps, in bursts of up to three; write your link's");
    setIfMissing(Keys.BUCKET_COST, 4L, "");
    setIfMissing(Keys.BUCKET_SIZE, 12L, "");
    int period =
        rig.filter(known -> known.settings().has(Keys.BUCKET_COST) && known.basePeriod() > 1)
            .map(Problem::basePeriod)
            .orElse(4);
    double longest = plant.longestDelay();
    int horizon = period * (int) Math.min(MOST_PERIODS, 2 + Math.ceil(longest / period));
    setIfMissing(Keys.HORIZON, horizon, "steps to plan ahead; retc tune looks for the best");
    addWeights(ranges, horizon + (int) longest);

    Unexplained noise = Unexplained.of(result);
    setIfMissing(Keys.EXPECTED_NOISE, Optional.empty(), "from the observer's noise");
    setIfMissing(Keys.OFFSET_FREE, true, "leaves no offset under a load or a wrong gain");
    set(
        Keys.OBSERVER_MEASUREMENT_NOISE,
        diagonal(noise.sensors()),
        "variances, from what the model leaves of the log");
    set(
        Keys.OBSERVER_PROCESS_NOISE,
        noise
            .onStates(Sampled.of(plant))
            .elementOp((int i, int j, double a) -> Numbers.rounded(a, DIGITS + 1)),
        "");
    if (settings.is(Keys.OFFSET_FREE)) {
      set(Keys.LOAD_NOISE, diagonal(noise.loads()), "");
    }
  }

  /** Bryson's rule, with each output's scale what the inputs can do to it in so many steps. */
  private void addWeights(Range[] ranges, int steps) {
    double[] reach = new double[log.outputs().size()];
    Samples samples = result.estimate.samples();
    for (int q = 0; q < ranges.length; q++) {
      double[][] response = result.estimate.model().stepResponse(q, steps + 1);
      for (int i = 0; i < reach.length; i++) {
        double most = Arrays.stream(response[i]).map(Math::abs).max().orElseThrow();
        reach[i] += most * ranges[q].width() * samples.outputSizes[i] / samples.inputSizes[q];
      }
    }
    if (!settings.has(Keys.Q)) {
      setIfMissing(
          Keys.QY,
          diagonal(Arrays.stream(reach).map(size -> 1 / (size * size)).toArray()),
          "a start; raise it for a faster loop");
    }
    if (!settings.has(Keys.R) && !settings.has(Keys.RDU)) {
      set(
          Keys.R,
          diagonal(
              Stream.of(ranges)
                  .mapToDouble(range -> EFFORT / Math.pow(range.width(), 2))
                  .toArray()),
          "");
      set(
          Keys.RDU,
          diagonal(
              Stream.of(ranges)
                  .mapToDouble(range -> CHANGE / Math.pow(range.width(), 2))
                  .toArray()),
          "raise it for a calmer input");
    }
  }

  private Range logged(int q) {
    DoubleSummaryStatistics range =
        DoubleStream.concat(
                Arrays.stream(log.input(q)),
                DoubleStream.of(0).filter(rest -> log.isStepFromRest()))
            .summaryStatistics();
    return new Range(
        Numbers.rounded(range.getMin(), DIGITS), Numbers.rounded(range.getMax(), DIGITS));
  }

  private static double[] rounded(double[] values, int digits) {
    return Arrays.stream(values)
        .map(value -> Double.isFinite(value) ? Numbers.rounded(value, digits) : value)
        .toArray();
  }

  private static SimpleMatrix diagonal(double[] entries) {
    return SimpleMatrix.diag(rounded(entries, 3));
  }
}
