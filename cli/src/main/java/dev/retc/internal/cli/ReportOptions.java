package dev.retc.internal.cli;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.report.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which a command draws its results. */
final class ReportOptions {
  enum Format {
    SVG,
    PNG
  }

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Save a page with tables and plots.")
  @Nullable Path page;

  @Option(names = "--plots", paramLabel = "DIR", description = "Save each plot as a file there.")
  private @Nullable Path directory;

  @Option(names = "--plot-format", paramLabel = "FORMAT", description = "svg (default) or png.")
  private Format format = Format.SVG;

  void check() {
    if (directory != null && Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new BadInput("--plots names " + directory + ", which is a file; name a directory");
    }
  }

  /** Makes the page only if it is wanted, since drawing is slow. */
  void write(Supplier<Page> content) {
    if (page == null && directory == null) {
      return;
    }
    Page made = content.get();
    if (page != null) {
      made.save(page);
    }
    if (directory != null) {
      try {
        made.savePlots(Files.createDirectories(directory), format == Format.PNG);
      } catch (IOException e) {
        throw BadInput.cannot("make", directory, e);
      }
    }
  }
}
