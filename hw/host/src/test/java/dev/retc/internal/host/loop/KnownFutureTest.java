package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Experiment;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.identify.DraftProblem;
import dev.retc.internal.identify.Identified;
import dev.retc.internal.identify.Log;
import dev.retc.internal.identify.LogReader;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Plant;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A heater in a room whose temperature is measured on a second pin. */
class KnownFutureTest {
  private static final String[] ROOM = {
    "plant.Bd=0.00714",
    "operating_point.d=21",
    "hardware.disturbance={channel='A2', gain=0.05}",
    "scenario.setpoint={step=6, y=45}",
    "scenario.disturbance={step=150, d=6}"
  };

  private static List<Step> run(Problem problem, Bench board, int steps) throws LinkException {
    try (Bench bench = board) {
      Lab lab = new Lab(problem, bench);
      assertThat(lab.run(steps)).as(lab.explanation).isEqualTo(Ending.DONE);
      return lab.rows().stream().map(row -> row.step).toList();
    }
  }

  @Test
  void wiredDisturbanceIsMetBeforeTheOutputShowsIt() throws LinkException {
    // Every time is a hundredth, so that the firmware is soon done.
    Problem truth =
        Lab.example("heater", ROOM)
            .overridden(
                "plant.period=0.02", "plant.den=[1.4, 1]", "plant.delay=0.15", "plant.Bd=0.714");
    Problem told = truth.without(Keys.DISTURBANCES);
    for (Bench board : List.of(new VirtualBench(truth), new RigBench(truth, "uno"))) {
      List<Step> steps = run(told, board, 260);
      assertThat(steps.get(149).d[0]).isCloseTo(21, within(0.1));
      assertThat(steps.get(151).d[0]).isCloseTo(6, within(0.1));
      assertThat(steps.get(155).u[0]).isGreaterThan(steps.get(149).u[0] + 15);
      assertThat(steps.get(259).y[0]).isCloseTo(45, within(0.6));
    }
  }

  @Test
  void runPreviewsTheScenarioUntilASetpointIsTyped() throws LinkException {
    Problem problem = Lab.example("oven", "scenario.delay=1");
    Lab lab = new Lab(problem, new VirtualBench(problem));
    lab.before.put(80L, () -> lab.exchange.postSetpoint(new double[] {120}));

    assertThat(lab.run(200)).isEqualTo(Ending.DONE);

    List<Step> steps = lab.rows().stream().map(row -> row.step).toList();
    assertThat(steps.subList(20, 80))
        .allMatch(step -> Math.abs(step.y[0] - step.setpoint[0]) < 1.5);
    assertThat(steps.get(199).y[0]).isCloseTo(120, within(1e-3));
  }

  @Test
  void recordedDisturbanceIsFitted(@TempDir Path directory) throws IOException, LinkException {
    String swings =
        IntStream.range(1, 12)
            .mapToObj(i -> "{step=%s, d=%s}".formatted(53 * i, i % 2 == 0 ? 28 : 14))
            .collect(Collectors.joining(", ", "scenario.disturbance=[", "]"));
    Problem rig = Lab.example("heater", ROOM).overridden(swings);
    Lab lab = new Lab(rig, new VirtualBench(rig));
    lab.run(new Job.OpenLoop(rig, new Experiment(Experiment.Signal.RANDOM, 0.4, 30, 1)), 640);
    Path csv = directory.resolve("log.csv");
    try (Writer out = Files.newBufferedWriter(csv)) {
      TraceCsv trace = new TraceCsv(out, rig);
      lab.rows().forEach(row -> trace.accept(row.step));
    }
    Log log =
        new LogReader(List.of("u1", "d1"), List.of("y1"), Optional.empty(), OptionalDouble.empty())
            .read(List.of(csv));
    Identified model = Identified.from(log, OptionalInt.empty()).withDisturbances(1);
    Path file = directory.resolve("rig.toml");

    Plant plant =
        ProblemReader.read(Files.writeString(file, DraftProblem.text(model, file, note -> {})))
            .plant();

    assertThat(plant.inputs()).isEqualTo(1);
    assertThat(-plant.bd().get(0) / plant.a().get(0)).isCloseTo(1, within(0.05));
    assertThat(plant.routes()).extracting(Plant.Route::depth).first().isEqualTo(8);
  }
}
