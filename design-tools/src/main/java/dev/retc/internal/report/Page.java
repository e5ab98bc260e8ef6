package dev.retc.internal.report;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.TextFile;
import dev.retc.internal.problem.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * A report: one HTML page with no script and no link to anything else. All text is escaped here.
 */
public final class Page {
  private final Problem problem;
  private final String subtitle;
  private final StringBuilder body = new StringBuilder();
  private final List<Plot> plots = new ArrayList<>();

  public Page(Problem problem, String subtitle) {
    this.problem = problem;
    this.subtitle = subtitle;
  }

  private static String element(String tag, String text) {
    return element(tag, "", text);
  }

  private static String element(String tag, String attributes, String text) {
    return "<" + tag + attributes + ">" + escapeHtml4(text) + "</" + tag + ">";
  }

  public Page text(String paragraph) {
    body.append(element("p", paragraph)).append('\n');
    return this;
  }

  /** Adds a table whose first {@code headings} rows are headings. */
  public Page table(List<List<String>> rows, int headings) {
    body.append("<div class=\"table\"><table>\n");
    int columns = rows.stream().mapToInt(List::size).max().orElse(0);
    for (int i = 0; i < rows.size(); i++) {
      String tag = i < headings ? "th" : "td";
      List<String> row = rows.get(i);
      body.append("<tr>");
      for (int j = 0; j < row.size(); j++) {
        // A short row's last cell runs on.
        int span = j == row.size() - 1 ? columns - j : 1;
        body.append(element(tag, span > 1 ? " colspan=\"" + span + "\"" : "", row.get(j)));
      }
      body.append("</tr>\n");
    }
    body.append("</table></div>\n");
    return this;
  }

  public Page plots(List<Plot> more) {
    more.stream().filter(plot -> !plot.isEmpty()).forEach(plots::add);
    return this;
  }

  public void save(Path file) {
    StringBuilder html =
        new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
    html.append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    html.append(element("title", problem.name())).append("\n<style>\n");
    html.append(TextFile.resource(Page.class, "style.css")).append("</style>\n");
    html.append(element("h1", problem.name())).append(element("p", subtitle)).append('\n');
    html.append(body).append("<div class=\"plots\">\n");
    for (Plot plot : plots) {
      html.append("<img alt=\"")
          .append(escapeHtml4(plot.title))
          .append("\" src=\"data:image/svg+xml;base64,");
      html.append(Base64.getEncoder().encodeToString(plot.render(false))).append("\">\n");
    }
    html.append("</div>\n<details><summary>The problem</summary>");
    html.append(element("pre", problem.settings().toToml())).append("</details>\n</html>\n");
    OutputFile.write(file, html.toString());
  }

  /** Saves each plot as a file of its own. */
  public void savePlots(Path directory, boolean png) {
    plots.forEach(
        plot ->
            OutputFile.write(
                directory.resolve(plot.name + (png ? ".png" : ".svg")), plot.render(png)));
  }
}
