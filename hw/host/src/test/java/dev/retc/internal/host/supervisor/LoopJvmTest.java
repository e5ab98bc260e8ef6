package dev.retc.internal.host.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.design.Design;
import dev.retc.internal.problem.ProblemReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoopJvmTest {
  /** A line of -XX:+PrintCompilation for the optimising compiler, and the method's package. */
  private static final Pattern OPTIMISED =
      Pattern.compile(" 4 +([a-z.]+)\\.[A-Z]\\S*::.* bytes\\)$");

  /** Decides often, from a class outside the core that gets just as hot. */
  static final class Decider {
    public static void main(String[] args) throws IOException {
      Controller controller = CompiledController.load(Path.of(args[0])).newController();
      for (int k = 0; k < 30_000; k++) {
        decide(controller, k);
      }
    }

    private static void decide(Controller controller, int k) {
      controller.step(new double[] {Math.sin(k / 9.0), Math.sin(k / 9.0), 0, 0});
    }
  }

  @Test
  void directiveOptimisesEveryPackageOfTheCoreAndNothingElse(@TempDir Path directory)
      throws IOException {
    Path controller = directory.resolve("plant.retc");
    Path root = Path.of(System.getProperty("retc.root", "../.."));
    Design.of(ProblemReader.read(root.resolve("examples/two-mass-spring-constrained.toml")))
        .compile()
        .save(controller);
    Path directives = Files.writeString(directory.resolve("jit.json"), LoopJvm.DIRECTIVES);
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:CompilerDirectivesFile=" + directives,
                "-XX:+PrintCompilation",
                "-XX:-Inline",
                "-Xbatch",
                "-cp",
                System.getProperty("java.class.path"),
                Decider.class.getName(),
                controller.toString())
            .redirectErrorStream(true)
            .start();

    Stream<String> packages =
        new String(jvm.getInputStream().readAllBytes(), UTF_8)
            .lines()
            .map(OPTIMISED::matcher)
            .filter(Matcher::find)
            .map(line -> line.group(1).replace("dev.retc.core.internal.", ""));

    assertThat(packages)
        .containsOnly("dev.retc.core", "linalg", "model", "tables", "qp", "search", "loop");
  }
}
