package dev.retc.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.retc.core.internal.model.WholeFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** Writes a file whole or not at all: a failure leaves an existing file as it was. */
public final class OutputFile {
  /** Produces the content, and may return a result of doing so. */
  public interface Content<S, R> {
    R writeTo(S sink) throws IOException;
  }

  private OutputFile() {}

  /** Fails now, before a long job, if the file could not be written after it. */
  public static void check(Path file) {
    Path directory = file.toAbsolutePath().getParent();
    if (Files.isDirectory(file)) {
      throw new BadInput("cannot write " + file + ": it is a directory; name a file");
    }
    if (directory == null || !Files.isDirectory(directory)) {
      throw new BadInput("cannot write " + file + ": its directory does not exist; make it first");
    }
    if (!Files.isWritable(Files.exists(file) ? file : directory)) {
      throw new BadInput("cannot write " + file + ": permission denied");
    }
  }

  public static void write(Path file, byte[] content) {
    bytes(
        file,
        out -> {
          out.write(content);
          return content;
        });
  }

  public static void write(Path file, String content) {
    write(file, content.getBytes(UTF_8));
  }

  public static <R> R text(Path file, Content<Writer, R> content) {
    return bytes(
        file,
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          R result = content.writeTo(writer);
          writer.flush();
          return result;
        });
  }

  private static <R> R bytes(Path file, Content<OutputStream, R> content) {
    check(file);
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or a device must not be replaced.
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.WRITE)) {
          return content.writeTo(out);
        }
      }
      return WholeFile.replace(file, draft -> writeDraft(draft, content));
    } catch (IOException e) {
      throw new JobFailed("cannot write " + file + ": " + BadInput.reason(e), e);
    } catch (UncheckedIOException e) {
      throw new JobFailed(
          "cannot write " + file + ": " + BadInput.reason(Objects.requireNonNull(e.getCause())), e);
    }
  }

  private static <R> R writeDraft(Path draft, Content<OutputStream, R> content) throws IOException {
    // Ctrl-C may end a long job before the draft is cleared away.
    draft.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW)) {
      return content.writeTo(out);
    }
  }
}
