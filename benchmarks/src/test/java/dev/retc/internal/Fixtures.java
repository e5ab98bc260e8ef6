package dev.retc.internal;

import dev.retc.internal.design.Design;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import dev.retc.internal.problem.StatesFile;
import java.nio.file.Path;
import java.util.List;

/** The constrained two-mass problem and its reference states. */
public final class Fixtures {
  private static final Path ROOT = Path.of(System.getProperty("retc.root", ".."));
  private static final String NAME = "two-mass-spring-constrained";

  private Fixtures() {}

  public static Design design(int horizon) {
    return Design.of(
        ProblemReader.read(ROOT.resolve("examples/" + NAME + ".toml"))
            .overridden("controller.horizon=" + horizon));
  }

  public static List<State> states(Design design) {
    return StatesFile.read(
        ROOT.resolve("design-tools/src/test/resources/expected/" + NAME + ".csv"),
        design.problem());
  }
}
