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

  /** Fails now, before a long job, if the plots could not be saved after it. */
  void check() {
    Path existing = directory == null ? null : directory.toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing != null && !Files.isDirectory(existing)) {
      throw new BadInput("--plots names " + existing + ", which is a file; name a directory");
    }
    if (existing != null && !Files.isWritable(existing)) {
      throw new BadInput("cannot write to " + directory + ": permission denied");
    }
  }

  boolean isWanted() {
    return page != null || directory != null;
  }

  /** Makes the page only if it is wanted, since drawing is slow. */
  void write(Supplier<Page> content) {
    if (!isWanted()) {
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
