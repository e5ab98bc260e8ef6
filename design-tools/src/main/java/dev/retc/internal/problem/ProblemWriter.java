package dev.retc.internal.problem;

import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a problem with changed keys, in its author's layout and with their comments if it can. */
public final class ProblemWriter {
  /** Takes a line apart: its key and equals sign, its value or a piece of one, and its comment. */
  private static final Pattern LINE =
      Pattern.compile("([^=#\\[]+=\\s*)?((?:\"[^\"]*+\"|'[^']*+'|[^#\\s]|\\s++(?!#))*+)(\\s*#.*)?");

  private static final int LONGEST_LINE = 80;

  /** Marks a line that is left out. No text file has this character. */
  private static final String GONE = "\0";

  /**
   * Each element is one of the original's lines with what has become of it, so line numbers stay
   * valid.
   */
  private final List<String> lines;

  private final Settings original;
  private final Map<String, String> comments;
  private final Map<Section, List<String>> newSections = new EnumMap<>(Section.class);

  private ProblemWriter(String text, Path file, Map<String, String> comments) {
    lines = new ArrayList<>(text.lines().toList());
    original = Settings.parse(text, file);
    this.comments = comments;
  }

  /** Returns TOML that reads as {@code changed} when it is saved as {@code destination}. */
  public static String text(Problem changed, Path destination) {
    return text(changed.settings(), destination, Map.of());
  }

  /** The same with a comment for some of the keys that are written. */
  public static String text(Settings wanted, Path destination, Map<String, String> comments) {
    String whole = wanted.toToml();
    String text = "";
    try {
      text =
          Files.isRegularFile(wanted.file())
              ? TextFile.read(wanted.file(), Settings.MOST_MEGABYTES)
              : "";
      String edited = new ProblemWriter(text, wanted.file(), comments).editedTo(wanted);
      return Settings.parse(edited, destination).toToml().equals(whole)
          ? edited
          : flat(text, whole, destination);
    } catch (BadInput e) {
      // The source is compiled, has an unusual layout, or imports files from another directory.
      return flat(text, whole, destination);
    }
  }

  /** A key on each line, below the old text's comments. */
  private static String flat(String old, String keys, Path destination) {
    if (keys.length() > Settings.MOST_MEGABYTES << 20) {
      throw new BadInput(
          destination
              + " would be too large with the problem's tables in it; save it beside the problem file");
    }
    return old.lines()
            .map(line -> comment(line).strip())
            .filter(comment -> !comment.isEmpty())
            .map(comment -> comment + "\n")
            .collect(Collectors.joining())
        + keys;
  }

  private String editedTo(Settings wanted) {
    Map<String, Setting> old =
        original.given().collect(Collectors.toMap(Setting::key, setting -> setting));
    Map<String, String> kept =
        wanted.given().collect(Collectors.toMap(Setting::key, Settings::line));
    Map<String, Integer> ends =
        original.given().collect(Collectors.toMap(Setting::key, this::lastLine));
    List<String> before = List.copyOf(lines);
    old.values().stream()
        .filter(setting -> !Settings.line(setting).equals(kept.get(setting.key())))
        .forEach(
            setting -> remove(setting.place().line() - 1, ends.getOrDefault(setting.key(), -1)));
    wanted
        .given()
        .forEach(
            setting -> {
              Setting was = old.get(setting.key());
              if (was == null) {
                add(setting, before);
              } else if (!Settings.line(was).equals(Settings.line(setting))) {
                int line = was.place().line() - 1;
                lines.set(
                    line,
                    assignment(part(before.get(line), 1), setting, comment(before.get(line)))
                        + afterFirstLine(lines.get(line)));
              }
            });
    newSections.forEach(
        (section, keys) -> lines.add("\n[" + section + "]\n" + String.join("\n", keys)));
    return lines.stream()
            .filter(line -> !line.equals(GONE))
            .map(line -> line.replace(GONE + "\n", ""))
            .collect(Collectors.joining("\n"))
            .strip()
        + "\n";
  }

  /** The index of the line on which a value's brackets and long strings have closed. */
  private int lastLine(Setting setting) {
    StringBuilder value = new StringBuilder();
    for (int i = setting.place().line() - 1; i < lines.size(); i++) {
      String piece = part(lines.get(i), 2);
      String text = value.append(piece).toString();
      boolean inString = text.split("\"{3}|'{3}", -1).length % 2 == 0;
      String bare = text.replaceAll("\"[^\"]*\"|'[^']*'", "");
      if (!inString
          && bare.replaceAll("[^\\[{]", "").length() <= bare.replaceAll("[^\\]}]", "").length()) {
        return i;
      }
    }
    return lines.size() - 1;
  }

  /** The lines' comments stay. */
  private void remove(int first, int last) {
    for (int i = first; i <= last; i++) {
      String comment = comment(lines.get(i)).strip();
      lines.set(i, comment.isEmpty() ? GONE : comment);
    }
  }

  /** A new key goes below its section's heading or last key. */
  private void add(Setting setting, List<String> before) {
    Section section = Section.of(setting.key()).orElseThrow();
    int heading =
        IntStream.range(0, before.size())
            .filter(
                i -> part(before.get(i), 2).replace(" ", "").equalsIgnoreCase("[" + section + "]"))
            .findFirst()
            .orElse(-1);
    String line = assignment(Key.ownName(setting.key()) + " = ", setting, "");
    if (heading < 0) {
      newSections.computeIfAbsent(section, unused -> new ArrayList<>()).add(line);
      return;
    }
    int last = heading;
    for (int i = heading + 1;
        i < before.size() && !before.get(i).matches("\\s*\\[+\\s*[A-Za-z].*");
        i++) {
      last = part(before.get(i), 2).isBlank() ? last : i;
    }
    lines.set(last, lines.get(last) + "\n" + line);
  }

  /** The author's comment goes first. A long matrix gets a line for each row. */
  private String assignment(String start, Setting setting, String comment) {
    String value = TomlText.format(setting.value());
    String own = comments.getOrDefault(setting.key(), "");
    String rows =
        value.length() > LONGEST_LINE && value.startsWith("[[")
            ? "[\n  " + value.substring(1, value.length() - 1).replace("], [", "],\n  [") + ",\n]"
            : value;
    return start + rows + (comment.isEmpty() && !own.isEmpty() ? "   # " + own : comment);
  }

  private static String afterFirstLine(String element) {
    return element.contains("\n") ? element.substring(element.indexOf('\n')) : "";
  }

  private static String comment(String line) {
    return part(line, 3);
  }

  private static String part(String line, int group) {
    Matcher parts = LINE.matcher(line);
    return parts.matches() ? Objects.requireNonNullElse(parts.group(group), "") : "";
  }
}
