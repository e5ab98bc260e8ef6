package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.core.HorizonTooLongException;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Scenario;
import dev.retc.internal.problem.Section;
import dev.retc.internal.problem.Setting;
import dev.retc.internal.problem.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a command is given: a problem file, or a compiled controller with its problem inside. */
public final class ProblemSource {
  /** The sections that say how a controller is tried, not what it is. */
  private static final List<Section> OUTSIDE_THE_DESIGN =
      List.of(Section.INITIAL, Section.HARDWARE, Section.SCENARIO);

  private final Problem problem;

  /** The compiled controller, unless there is none or an override has outdated it. */
  private final Optional<CompiledController> stored;

  private @Nullable Design design;

  private ProblemSource(Problem problem, Optional<CompiledController> stored) {
    this.problem = problem;
    this.stored = stored;
  }

  public static ProblemSource open(Path file, List<Setting> overrides) {
    if (!isCompiled(file)) {
      return new ProblemSource(
          ProblemReader.read(Settings.read(file).with(overrides)), Optional.empty());
    }
    CompiledController compiled = load(file);
    if (compiled.source().isEmpty()) {
      throw new BadInput(file + " holds no problem text; make it with retc design --out");
    }
    boolean current =
        overrides.stream()
            .allMatch(
                change ->
                    OUTSIDE_THE_DESIGN.stream().anyMatch(section -> section.holds(change.key())));
    Settings saved = Settings.parse(compiled.source(), file);
    Problem designed = ProblemReader.read(saved);
    return keeping(
        overrides.isEmpty() ? designed : ProblemReader.read(saved.with(overrides)),
        designed,
        current ? Optional.of(compiled) : Optional.empty());
  }

  /**
   * Returns the settings of a problem file, which may be incomplete, or of a compiled controller.
   */
  public static Settings settings(Path file, List<Setting> overrides) {
    return isCompiled(file)
        ? open(file, overrides).problem().settings()
        : Settings.read(file).with(overrides);
  }

  public Problem problem() {
    return problem;
  }

  /** Designs the problem, once. */
  public Design design() {
    if (design == null) {
      design = Design.of(problem);
    }
    return design;
  }

  /** Returns the stored controller, or designs one. */
  public CompiledController controller() {
    return stored.orElseGet(() -> design().compile());
  }

  /** Returns the source for a loop with so many steps of delay, which some designs depend on. */
  public ProblemSource delayed(int steps) {
    if (steps == problem.scenario().delay()) {
      return this;
    }
    return keeping(problem.with(Keys.DELAY.is(steps)), problem, stored);
  }

  private static ProblemSource keeping(
      Problem problem, Problem designed, Optional<CompiledController> stored) {
    Scenario now = problem.scenario();
    Scenario then = designed.scenario();
    boolean sameRig =
        now.delay() == then.delay()
            && Arrays.equals(now.inputResolution(), then.inputResolution())
            && Arrays.equals(now.measurementResolution(), then.measurementResolution());
    boolean outdated =
        (!sameRig && problem.tuning().dependsOnRig())
            || problem.tuning().expectedLoss() != designed.tuning().expectedLoss();
    return new ProblemSource(problem, stored.filter(unused -> !outdated));
  }

  private static boolean isCompiled(Path file) {
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".retc")) {
      return true;
    }
    // Peeking into a pipe would swallow its first bytes.
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(5), StandardCharsets.ISO_8859_1).equals("\u0089RETC");
    } catch (IOException e) {
      throw BadInput.cannot("read", file, e);
    }
  }

  private static CompiledController load(Path file) {
    try {
      return CompiledController.load(file);
    } catch (FileSystemException e) {
      throw BadInput.cannot("read", file, e);
    } catch (IOException e) {
      throw new BadInput(e.getMessage() + "; make it again with retc design --out", e);
    } catch (HorizonTooLongException e) {
      throw new BadInput(
          file + ": " + e.getMessage() + ". Raise the heap with RETC_JAVA_OPTS=-Xmx16g", e);
    }
  }
}
