package dev.retc.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverdueKeepAliveTest {
  private static final Path ROOT = Path.of(System.getProperty("retc.root", ".."));

  @ParameterizedTest
  @CsvSource({"1, 15, 15, 20", "1, 5, 5, 5", "1, 6, 7, 9", "2, 1, 5, 6", "2, 8, 15, 7"})
  void keepAliveComesAtTheFirstStepThatHasTokensAndASample(
      int variant, int horizon, int size, int keepAlive) {
    Problem problem =
        ProblemReader.read(ROOT.resolve("examples/rc-circuit.toml"))
            .overridden(
                "controller.variant=" + variant,
                "controller.horizon=" + horizon,
                "bucket.size=" + size,
                "controller.bucket_weight=1");
    CompiledController compiled = Design.of(problem).compile();
    int overdue = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Controller controller = compiled.newController();
      controller.setKeepAlive(keepAlive);
      int silent = 0;
      int stall = 0;
      for (int k = 0; k < 1000; k++) {
        stall = random.nextInt(60) == 0 ? random.nextInt(40) : stall - 1;
        double[] x = {0.01 * random.nextGaussian(), random.nextInt(50) == 0 ? 0.3 : 0};
        boolean due = silent >= keepAlive - 1 && compiled.bucket().allows(controller.tokens());
        if (k > 0 && stall > 0) {
          controller.skip(x);
        } else if (k > 0 && random.nextInt(8) == 0) {
          controller.skipUnmeasured();
        } else {
          Decision decision = controller.step(x);
          assertThat(decision.status().hasPlan()).isTrue();
          assertThat(decision.transmit() || !due).as("seed %d, step %d", seed, k).isTrue();
          overdue += silent >= keepAlive ? 1 : 0;
          silent = decision.transmit() ? -1 : silent;
        }
        silent++;
      }
    }
    assertThat(overdue).isGreaterThan(50);
  }
}
