package dev.retc.internal.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The one place where a user's text file is decoded. */
public final class TextFile {
  private TextFile() {}

  /** Returns the text with "\n" line ends and no byte-order mark. */
  public static String read(Path file, int mostMegabytes) {
    return decode(bytes(file, mostMegabytes), file);
  }

  /** Reads a whole file, but never more than the limit: it may be a pipe without end. */
  public static byte[] bytes(Path file, int mostMegabytes) {
    int limit = mostMegabytes << 20;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new BadInput(
            file + " is larger than the limit of " + mostMegabytes + " MB; is it the right file?");
      }
      return bytes;
    } catch (IOException e) {
      throw BadInput.cannot("read", file, e);
    }
  }

  /** Returns a text that is packaged beside a class. */
  public static String resource(Class<?> beside, String name) {
    try (InputStream in = Objects.requireNonNull(beside.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String decode(byte[] bytes, Path file) {
    Charset charset = detect(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(UTF_8)) {
        throw new BadInput(file + " is damaged " + charset + " text; save it as UTF-8", e);
      }
      text = inCodePage(bytes);
    }
    if (text.indexOf('\0') >= 0) {
      throw new BadInput(file + " is not a text file; is it the right one?");
    }
    // The last pattern is the end-of-file mark of DOS.
    return text.replace("\r\n", "\n").replace('\r', '\n').replaceAll("^\uFEFF+|\u001A\\z", "");
  }

  /** Keys and numbers are ASCII in every code page, so a wrong guess can only alter a name. */
  private static String inCodePage(byte[] bytes) {
    try {
      Charset own = Charset.forName(System.getProperty("native.encoding", "UTF-8"));
      return own.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException | IllegalArgumentException notThisMachines) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** Goes by the byte-order mark or, without one, by the zero bytes of a first ASCII letter. */
  private static Charset detect(byte[] bytes) {
    if (bytes.length < 4) {
      return UTF_8;
    }
    int head = ByteBuffer.wrap(bytes).getInt();
    if (head == 0xFFFE0000 || head == 0x0000FEFF) {
      return Charset.forName("UTF-32");
    }
    if (head >>> 16 == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0)) {
      return UTF_16LE;
    }
    return head >>> 16 == 0xFEFF || (bytes[0] == 0 && bytes[1] != 0) ? UTF_16BE : UTF_8;
  }
}
