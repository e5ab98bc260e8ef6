package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Experiment;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.identify.DraftProblem;
import dev.retc.internal.identify.Identified;
import dev.retc.internal.identify.Log;
import dev.retc.internal.identify.LogReader;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.RigReader;
import dev.retc.internal.problem.Settings;
import dev.retc.internal.sim.Step;
import dev.retc.internal.sim.TraceCsv;
import dev.retc.protocol.LinkException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Records a rig, identifies it and closes the loop, with no model written by hand. */
class WiresToLoopTest {
  @TempDir Path directory;

  private Function<Problem, Bench> board;

  @Test
  void motorThroughTheFirmware() throws IOException, LinkException {
    board = problem -> new RigBench(problem, "uno");
    Problem identified =
        identified("dc-motor")
            .overridden(
                "scenario.setpoint=[{step=11, y=1}, {step=151, y=-2}]",
                "scenario.load={step=81, u=-0.8}");
    Problem exact =
        identified.overridden(
            "plant.A=[[0, 1], [0, -16]]",
            "plant.B=[0, 50]",
            "plant.delay=0",
            "operating_point.u=0");
    assertThat(cost(identified)).isLessThan(1.1 * cost(exact));
  }

  @Test
  void heaterOnTheVirtualBoard() throws IOException, LinkException {
    board = VirtualBench::new;
    Problem identified =
        identified("heater", "scenario.measurement_noise=0.24")
            .overridden(
                "scenario.measurement_noise=0.24",
                "scenario.setpoint=[{step=6, y=50}, {step=200, y=40}]",
                "scenario.load={step=120, u=-10}");
    Problem exact =
        identified.overridden(
            "plant.A=" + -1.0 / 140, "plant.B=0.005", "plant.delay=15", "operating_point.y=21");
    assertThat(cost(identified)).isLessThan(1.1 * cost(exact));
  }

  private Problem identified(String name, String... overrides) throws IOException, LinkException {
    Path file =
        Files.copy(
            Lab.ROOT.resolve("examples/rigs/" + name + ".toml"), directory.resolve("rig.toml"));
    Problem rig =
        RigReader.read(Settings.read(file).with(List.of(Keys.TRIP.is(false))))
            .overridden(overrides);
    Path csv = directory.resolve("log.csv");
    try (Bench bench = board.apply(rig);
        Writer out = Files.newBufferedWriter(csv)) {
      Lab lab = new Lab(rig, bench);
      Experiment experiment = new Experiment(Experiment.Signal.RANDOM, 0.7, 30, 1);
      assertThat(lab.run(new Job.OpenLoop(rig, experiment), 600))
          .as(lab.explanation)
          .isEqualTo(Ending.DONE);
      TraceCsv trace = new TraceCsv(out, rig);
      lab.rows().forEach(row -> trace.accept(row.step));
    }
    Log log =
        new LogReader(List.of("u1"), List.of("y1"), Optional.empty(), OptionalDouble.empty())
            .read(List.of(csv));
    Identified model = Identified.from(log, OptionalInt.empty());
    assertThat(model.warnings()).isEmpty();
    return ProblemReader.read(Files.writeString(file, DraftProblem.text(model, file, note -> {})));
  }

  /**
   * From the measured error and the changes of the input, since the two loops estimate other
   * states.
   */
  private double cost(Problem problem) throws LinkException {
    try (Bench bench = board.apply(problem)) {
      Lab lab = new Lab(problem, bench);
      assertThat(lab.run(300)).as(lab.explanation).isEqualTo(Ending.DONE);
      double qy = problem.cost().onOutputs().get(0);
      double r = problem.cost().r().get(0);
      double cost = 0;
      double before = 0;
      double miss = 0;
      for (Step step : lab.rows().stream().map(row -> row.step).toList()) {
        miss = step.y[0] - step.setpoint[0];
        cost += qy * miss * miss + r * Math.pow(step.u[0] - before, 2);
        before = step.u[0];
      }
      System.out.printf(
          "%s costs %.4g, and ends %.3g from its setpoint%n", problem.name(), cost, miss);
      return cost;
    }
  }
}
