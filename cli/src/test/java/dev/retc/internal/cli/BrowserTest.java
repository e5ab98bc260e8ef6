package dev.retc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import java.util.logging.Level;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** The pages in headless Chromium. */
@Timeout(300)
class BrowserTest {
  private static final Path MOTOR = Result.example("dc-motor");
  private static final String NAME = "</script><img src=x onerror=alert(1)>";
  private static final List<String> HOSTILE =
      List.of("--set", "name='" + NAME + "'", "--set", "plant.outputs=['" + NAME + "']");

  private static ChromeDriver browser;

  @TempDir Path directory;

  @BeforeAll
  static void startBrowser() {
    assumeTrue(Boolean.getBoolean("retc.rig"), "skipped: only ci/test installs Chromium");
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(new File("/usr/bin/chromedriver"))
                .build(),
            new ChromeOptions()
                .addArguments(
                    "--headless",
                    "--no-sandbox",
                    "--disable-dev-shm-usage",
                    "--disable-background-networking",
                    "--window-size=1280,1000"));
  }

  @AfterAll
  static void endBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
        .noneMatch(entry -> entry.getLevel().equals(Level.SEVERE));
  }

  private void open(Object... command) {
    Path page = directory.resolve("page.html");
    Result result =
        Result.of(
            Stream.of(List.of(command), HOSTILE, List.of("--report", page))
                .flatMap(List::stream)
                .toArray());
    assertThat(result.status()).as(result.err()).isZero();
    browser.get(page.toUri().toString());
  }

  private static Object option(String plot, String path) {
    return browser.executeScript(
        "return echarts.getInstanceByDom(document.getElementById('plot-"
            + plot
            + "')).getOption()."
            + path);
  }

  private static String text() {
    return browser.findElement(By.tagName("body")).getText();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "design | Terminal sets",
        "simulate --steps 40 | Estimated load on voltage",
        "compare --steps 20 | Cost against bandwidth",
        "sweep --steps 20 --vary controller.horizon=1,8,9 | Total cost",
        "timing --horizons 6 --effort quick | Solve time",
        "run --virtual --unpaced --steps 40 | Latency"
      })
  void pageIsDrawnAndKeepsNamesAsText(String command, String plot) {
    open(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of(MOTOR)).toArray());
    assertThat(browser.findElement(By.tagName("h1")).getText()).isEqualTo(NAME);
    assertThat(text()).contains(plot);
    assertThat(browser.findElements(By.cssSelector("figure canvas"))).isNotEmpty();
    assertThat(browser.findElements(By.cssSelector("img, [src]"))).isEmpty();
    assertThat(
            browser.executeScript(
                """
   document.body.style.width = '380px';
   dispatchEvent(new Event('resize'));
   return [...document.querySelectorAll('.table')].some(one => one.scrollWidth > one.clientWidth)"""))
        .as("a table is cut off on a phone")
        .isEqualTo(false);
  }

  private static List<String> captions() {
    return browser.findElements(By.tagName("figcaption")).stream()
        .map(WebElement::getText)
        .toList();
  }

  @Test
  void pageLeavesOutPastInputsARepeatedStateAndALoadThatIsNeverThere() {
    Path heater = Result.example("heater");
    open("design", heater);
    assertThat(captions()).singleElement().asString().contains("held power");
    open(
        "simulate",
        heater,
        "--steps=40",
        "--set=scenario.input_resolution=0",
        "--set=scenario.measurement_resolution=0");
    assertThat(captions())
        .containsExactly("Output " + NAME, "Input power", "Bucket level", "Cumulative cost");
    assertThat(option("bucket", "yAxis[0].min")).isEqualTo(0L);
  }

  @Test
  void valueUnderTheCursorIsThatOfTheCsvAndZoomIsLinked() throws IOException {
    Path csv = directory.resolve("trace.csv");
    open("simulate", MOTOR, "--steps", 300, "--csv", csv);
    WebElement output = browser.findElement(By.id("plot-y1"));
    new Actions(browser).moveToElement(output, 200, 0).moveByOffset(3, 0).perform();
    Matcher shown = Pattern.compile("time \\[s] (\\S+)\\s+rollout: (\\S+)").matcher("");
    while (!shown.reset(output.getText()).find()) {
      Thread.onSpinWait();
    }
    List<String> lines = Files.readAllLines(csv);
    String[] row =
        lines.get(1 + (int) Math.round(100 * Double.parseDouble(shown.group(1)))).split(",");
    double expected = Double.parseDouble(row[List.of(lines.get(0).split(",")).indexOf("y1")]);
    assertThat(Double.parseDouble(shown.group(2))).isCloseTo(expected, within(1e-6));

    WebElement slider = browser.findElement(By.id("zoom"));
    int half = slider.getSize().getWidth() / 2;
    new Actions(browser)
        .moveToElement(slider, half - 22, 0)
        .clickAndHold()
        .moveByOffset(-half, 0)
        .release()
        .perform();
    while (((Number) option("u1", "dataZoom[0].end")).doubleValue() > 60) {
      Thread.onSpinWait();
    }
    assertThat(option("y1", "dataZoom[0].endValue"))
        .isEqualTo(option("u1", "dataZoom[0].endValue"));
  }

  private static String status(URI scope, String method, String host) throws IOException {
    try (Socket socket = new Socket(InetAddress.getByName(scope.getHost()), scope.getPort())) {
      socket
          .getOutputStream()
          .write((method + " /content HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(UTF_8));
      return new Scanner(socket.getInputStream(), UTF_8).nextLine();
    }
  }

  @Test
  void livePageFollowsARunToItsFaultAndCostsTheLoopNothing() throws IOException {
    ProcessBuilder command =
        Result.process(
            "run", MOTOR, "--virtual", "--view", "--json", "--set", "hardware.trip_max=3");
    command.command().addAll(HOSTILE);
    Process run = command.start();
    try {
      URI scope =
          URI.create(
              new Scanner(run.getErrorStream(), UTF_8).findWithinHorizon("http://\\S+/(?=\n)", 0));
      assertThat(status(scope, "GET", scope.getAuthority())).contains("200");
      assertThat(status(scope, "GET", "other.invalid:" + scope.getPort())).contains("403");
      assertThat(status(scope, "POST", scope.getAuthority())).contains("405");
      browser.get(scope.toString());
      while (!text().matches("(?s).*at step \\d{3}.*")) {
        assertThat(run.isAlive()).isTrue();
      }
      assertThat((List<?>) option("y1", "series[0].data")).hasSizeGreaterThan(10);
      new PrintStream(run.getOutputStream(), true, UTF_8).println("5");
      assertThat(new String(run.getInputStream().readAllBytes(), UTF_8))
          .contains("\"allocated_bytes\":0");
      while (!text().contains("It failed")) {
        Thread.onSpinWait();
      }
      assertThat(text()).contains("tripped: E1 (" + NAME + ")");
    } finally {
      run.destroyForcibly();
    }
  }
}
