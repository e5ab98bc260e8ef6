package dev.retc.internal.report;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import dev.retc.internal.io.Json;
import dev.retc.internal.io.OutputFile;
import dev.retc.internal.io.TextFile;
import dev.retc.internal.problem.Problem;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A report: one HTML page that needs nothing else. A user's text reaches it only as JSON, which
 * report.js shows as text.
 */
public final class Page {
  private static final String WEBJARS = "/META-INF/resources/webjars/";
  private static final String CHARTS = WEBJARS + "echarts/5.3.1/dist/echarts.common.min.js";

  /** What must go with each copy of that file, which has ZRender and parts of D3 built in. */
  private static final List<String> LICENCES =
      List.of(
          "echarts/5.3.1/NOTICE",
          "echarts/5.3.1/LICENSE",
          "echarts/5.3.1/licenses/LICENSE-d3",
          "zrender/5.3.1/LICENSE");

  private final String title;
  private final String source;
  private final String subtitle;
  private final List<Json> blocks = new ArrayList<>();
  private final List<Plot> plots = new ArrayList<>();

  public Page(Problem problem, String subtitle) {
    this(problem.name(), subtitle, problem.settings().toShortToml());
  }

  /** {@code source} is a problem's text, which is shown at the end. */
  public Page(String title, String subtitle, String source) {
    this.title = title;
    this.source = source;
    this.subtitle = subtitle;
  }

  public Page text(String paragraph) {
    blocks.add(new Json().put("text", paragraph));
    return this;
  }

  /** Adds a paragraph that stands out. */
  public Page fault(String paragraph) {
    blocks.add(new Json().put("text", paragraph).put("fault", true));
    return this;
  }

  /** Adds a table whose first {@code headings} rows are headings. */
  public Page table(List<List<String>> rows, int headings) {
    blocks.add(new Json().put("rows", rows).put("headings", headings));
    return this;
  }

  public Page plots(List<Plot> more) {
    more.stream().filter(plot -> plot.named() > 0).forEach(plots::add);
    return this;
  }

  /** The content, which a page that is {@code live} asks its server for again and again. */
  public String json(boolean live) {
    StringWriter text = new StringWriter();
    new Json()
        .put("live", live)
        .put("subtitle", subtitle)
        .put("blocks", blocks)
        .put("plots", plots.stream().filter(plot -> !plot.needless).map(Plot::json).toList())
        .print(new PrintWriter(text));
    // With no "<" in it, no name can end the script element.
    return text.toString().replace("<", "\\u003c");
  }

  public String html(boolean live) {
    return TextFile.resource(Page.class, "page.html")
        .formatted(
            escapeHtml4(title),
            TextFile.resource(Page.class, "style.css"),
            escapeHtml4(source),
            json(live),
            TextFile.resource(Page.class, CHARTS),
            TextFile.resource(Page.class, "report.js"),
            escapeHtml4(licences()));
  }

  private static String licences() {
    return LICENCES.stream()
        .map(name -> name + "\n\n" + TextFile.resource(Page.class, WEBJARS + name))
        .collect(Collectors.joining("\n\n"));
  }

  public void save(Path file) {
    OutputFile.write(file, html(false));
  }

  /** Saves each plot as a file of its own. */
  public void savePlots(Path directory, boolean png) {
    plots.forEach(
        plot ->
            OutputFile.write(
                directory.resolve(plot.name + (png ? ".png" : ".svg")),
                PlotImage.render(plot, png)));
  }
}
