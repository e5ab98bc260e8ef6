package dev.retc.internal.design;

import dev.retc.core.CompiledController;
import dev.retc.core.HorizonTooLongException;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a command is given: a problem file, or a compiled controller with its problem inside.
 *
 * @param stored the compiled controller, unless there is none or an override has outdated it
 */
public record ProblemSource(Problem problem, Optional<CompiledController> stored) {
  /** The sections that say how a controller is tried, not what it is. */
  private static final List<String> OUTSIDE_THE_DESIGN =
      List.of("initial.", "hardware.", "scenario.");

  public static ProblemSource open(Path file, List<String> overrides) {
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
            .map(override -> override.strip().toLowerCase(Locale.ROOT))
            .allMatch(override -> OUTSIDE_THE_DESIGN.stream().anyMatch(override::startsWith));
    return new ProblemSource(
        ProblemReader.read(Settings.parse(compiled.source(), file).with(overrides)),
        current ? Optional.of(compiled) : Optional.empty());
  }

  /** Returns the stored controller, or designs one. */
  public CompiledController controller() {
    return stored.orElseGet(() -> Design.of(problem).compile());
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
