package dev.retc.internal.peers;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.io.Numbers;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import dev.retc.internal.timing.Climb;
import dev.retc.internal.timing.HorizonTiming.Spread;
import dev.retc.internal.timing.SlowStates;
import dev.retc.internal.timing.Stopwatch;
import dev.retc.internal.timing.TimingStudy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Times retc and its peers on the same states, and compares their answers. */
public final class Race {
  /** The peers' own tolerances are 1e-6 and looser. */
  private static final double SAME_COST = 1e-4;

  /** ojAlgo needs up to seconds for a state, so it gets an even sample of this many. */
  private static final int STATES_FOR_OJALGO = 20;

  /** In place of a states file: the slowest states that a search finds, for retc and for DAQP. */
  private static final String SEARCH = "search";

  private static final int STEPS_FOR_DAQP = 8000;

  /**
   * A solver's times and retc's, on the states that both answer, and on how many of them the two
   * agree.
   */
  record Lap(String solver, Spread theirs, Spread ours, int agreed, int states) {
    @Override
    public String toString() {
      return String.format(
          "%-8s median %9s us (%7s x)   worst %9s us (%7s x)   same answer on %d of %d",
          solver,
          Numbers.brief(theirs.median(), 3),
          Numbers.brief(theirs.median() / ours.median(), 3),
          Numbers.brief(theirs.worst(), 3),
          Numbers.brief(theirs.worst() / ours.worst(), 3),
          agreed,
          states);
    }
  }

  private final Stopwatch.Effort effort;
  private final String daqpLibrary;

  Race(Stopwatch.Effort effort, String daqpLibrary) {
    this.effort = effort;
    this.daqpLibrary = daqpLibrary;
  }

  /** Takes a problem, and states files, horizons and solvers as comma-separated lists. */
  public static void main(String[] args) {
    Problem problem = ProblemReader.read(Path.of(args[0])).with(Keys.BUCKET_WEIGHT.is(0.0));

    Race race =
        new Race(Stopwatch.Effort.THOROUGH, System.getenv().getOrDefault("DAQP_LIBRARY", ""));
    List<String> peers = new ArrayList<>(List.of(args[3].split(",", -1)));
    if (race.daqpLibrary.isEmpty() && peers.remove(Contender.DAQP)) {
      System.out.println("Skipping DAQP: set DAQP_LIBRARY to the path of its shared library.");
    }
    Design design = Design.of(problem);
    for (String horizon : args[2].split(",", -1)) {
      Design retuned = design.retuned(Keys.HORIZON.is(Integer.valueOf(horizon)));
      System.out.println(problem.name() + ", horizon " + horizon);
      CompiledController compiled = retuned.compile();
      List<State> states = new ArrayList<>();
      for (String source : args[1].split(",", -1)) {
        states.addAll(
            source.equals(SEARCH)
                ? SlowStates.find(retuned, compiled, TimingStudy.THOROUGH_SEARCH_WORK)
                : StatesFile.read(Path.of(source), problem));
      }
      if (peers.contains(Contender.DAQP) && List.of(args[1].split(",", -1)).contains(SEARCH)) {
        states.addAll(race.slowForDaqp(retuned, states));
      }
      race.run(new Workload(retuned.problem(), compiled, states), peers)
          .forEach(lap -> System.out.println("  " + lap));
    }
  }

  /** Climbs on DAQP's iterations as {@link SlowStates} does on retc's work. */
  private List<State> slowForDaqp(Design design, List<State> starts) {
    Climb climb =
        new Climb(design, new Daqp(daqpLibrary, state -> new Miqp(design, state))::iterations);
    starts.forEach(climb::offer);
    IntStream.range(0, STEPS_FOR_DAQP).forEach(unused -> climb.step());
    return climb.states();
  }

  List<Lap> run(Workload workload, List<String> peers) {
    int count = workload.states().size();
    double[] ourTimes = times(Contender.RETC, workload, effort);
    List<Lap> laps = new ArrayList<>();
    laps.add(new Lap(Contender.RETC, Spread.of(ourTimes), Spread.of(ourTimes), count, count));
    for (String peer : peers) {
      boolean slow = peer.equals(Contender.OJALGO);
      int stride = slow ? Math.max(1, count / STATES_FOR_OJALGO) : 1;
      double[] ours = answers(Contender.RETC, workload, stride);
      double[] theirs = answers(peer, workload, stride);
      int[] chosen = IntStream.range(0, count).filter(i -> !Double.isNaN(theirs[i])).toArray();
      Workload share =
          new Workload(
              workload.problem(),
              workload.compiled(),
              IntStream.of(chosen).mapToObj(workload.states()::get).toList());
      laps.add(
          new Lap(
              peer,
              Spread.of(
                  times(
                      peer, share, slow ? new Stopwatch.Effort(effort.warmUpMillis(), 1) : effort)),
              Spread.of(IntStream.of(chosen).mapToDouble(i -> ourTimes[i]).toArray()),
              (int) IntStream.of(chosen).filter(i -> agree(ours[i], theirs[i])).count(),
              chosen.length));
    }
    return laps;
  }

  private double[] times(String solver, Workload workload, Stopwatch.Effort howMuch) {
    int count = workload.states().size();
    return new Stopwatch(howMuch)
        .time(
            PeerBenchmark.class,
            workload,
            count,
            Map.of("solver", solver, "daqpLibrary", daqpLibrary))
        .typical(0, count);
  }

  /** The cost of one state in so many, and NaN for the others and where the solver gives up. */
  private double[] answers(String solver, Workload workload, int stride) {
    Contender contender = Contender.named(solver, workload, daqpLibrary);
    return IntStream.range(0, workload.states().size())
        .mapToDouble(
            i ->
                i % stride == 0
                    ? contender.prepare(workload.states().get(i)).getAsDouble()
                    : Double.NaN)
        .toArray();
  }

  private static boolean agree(double ours, double theirs) {
    return ours == theirs
        || (Double.isFinite(ours) && Math.abs(theirs - ours) <= SAME_COST * (1 + ours));
  }
}
