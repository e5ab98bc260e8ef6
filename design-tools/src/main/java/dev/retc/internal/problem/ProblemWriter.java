package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a problem with changed keys, in its author's layout and with their comments if it can. */
public final class ProblemWriter {

  /** The start of an assignment, up to its value. */
  private static final Pattern ASSIGNMENT = Pattern.compile("([^=#]+=\\s*).*");

  private ProblemWriter() {}

  /** Returns TOML that reads as {@code changed} when it is saved as {@code destination}. */
  public static String text(Problem changed, Path destination) {
    Settings wanted = changed.settings();
    String whole = wanted.toToml();
    try {
      String edited = Files.isRegularFile(wanted.file()) ? edited(wanted) : "";
      return Settings.parse(edited, destination).toToml().equals(whole)
          ? edited
          : fitting(whole, destination);
    } catch (BadInput e) {
      // The source is a compiled controller, has an unusual layout, or imports files from
      // elsewhere.
      return fitting(whole, destination);
    }
  }

  private static String fitting(String text, Path destination) {
    if (text.length() > Settings.MOST_MEGABYTES << 20) {
      throw new BadInput(
          destination
              + " would be too large with the problem's tables in it; save it beside the problem file");
    }
    return text;
  }

  private static String edited(Settings wanted) {
    String text = TextFile.read(wanted.file(), Settings.MOST_MEGABYTES);
    Settings original = Settings.parse(text, wanted.file());
    List<String> lines = new ArrayList<>(text.lines().toList());
    Set<String> unchanged = original.given().map(Settings::line).collect(Collectors.toSet());
    wanted
        .given()
        .filter(setting -> !unchanged.contains(Settings.line(setting)))
        .forEach(setting -> edit(lines, original, setting.key(), TomlText.format(setting.value())));
    return String.join("\n", lines) + "\n";
  }

  /**
   * A new key goes below the last of its section, in the same element, so line numbers stay valid.
   */
  private static void edit(List<String> lines, Settings original, String key, String value) {
    String section = key.substring(0, key.indexOf('.') + 1);
    boolean isNew = original.given().noneMatch(setting -> setting.key().equals(key));
    int line =
        original
            .given()
            .filter(other -> isNew ? other.key().startsWith(section) : other.key().equals(key))
            .mapToInt(other -> other.place().line() - 1)
            .max()
            .orElse(-1);
    if (line < 0) {
      lines.add(
          "\n[%s]\n%s = %s"
              .formatted(section.replace(".", ""), key.substring(section.length()), value));
      return;
    }
    String[] parts = lines.get(line).split("\n", 2);
    Matcher old = ASSIGNMENT.matcher(parts[0]);
    if (isNew) {
      String name = parts[0].strip().startsWith(section) ? key : key.substring(section.length());
      lines.set(line, lines.get(line) + "\n" + name + " = " + value);
    } else if (old.matches()) {
      // A comment on the old value may not hold for the new one.
      lines.set(line, old.group(1) + value + (parts.length > 1 ? "\n" + parts[1] : ""));
    }
  }
}
