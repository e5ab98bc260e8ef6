package dev.retc.internal.identify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.io.MatFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogReaderTest {
  @TempDir Path directory;

  /** Forty rows, half a second apart, with an input of k mod 3 and an output of k / 4. */
  private Path log(String header, String row) throws IOException {
    Stream<String> rows =
        IntStream.range(0, 40)
            .mapToObj(k -> String.format(Locale.ROOT, row, k / 2.0, k % 3, k / 4.0, 500 * k));
    String text =
        Stream.concat(header.replace('/', '\n').lines(), rows).collect(Collectors.joining("\n"));
    return Files.writeString(
        directory.resolve("log.txt"), row.contains(";") ? text.replace('.', ',') : text);
  }

  private static Log read(Path file, String input, String output) {
    return new LogReader(List.of(input), List.of(output), Optional.empty(), OptionalDouble.empty())
        .read(List.of(file));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,u,y | %s,%s,%s | u | y",
        "'' | '  %s   %s  %s' | 2 | 3",
        "'' | %s, %s, %s | 2 | 3",
        "Run of 3 May/Time (s);Power [%];T [°C] | %s;%s;%s | power | T",
        "# t u y | %s %s %s | u | 3",
        "T,U,Y | %s,%s,%s | u | y",
        "time,u,y/-,-,- | %s,%s,%s | u | y",
        "T,U,millis,state | %3$s,%2$s,%4$s,ok | U | T",
        "time,power,level/ms,%,cm | %4$s,%2$s,%3$s | power | level"
      })
  void readsLogsAsPeopleSaveThem(String header, String row, String input, String output)
      throws IOException {
    Log log = read(log(header, row), input, output);
    assertThat(log.period()).isEqualTo(0.5);
    assertThat(log.input(0)).hasSize(40).startsWith(0, 1, 2, 0);
    assertThat(log.output(0)).startsWith(0, 0.25, 0.5);
  }

  @Test
  void unevenStampsGapsAndRepeatsGoOnASteadyPeriod() {
    double[] time = {0, 1, 1, 2.25, 3, 6, 7, 100, 101};
    double[] u = {1, 9, 2, 6, 6, 0, 0, 5, 5};
    double[] y = Arrays.stream(time).map(t -> 10 * t).toArray();
    List<Log.Stretch> stretches =
        Resampling.stretches(time, new double[][] {u}, new double[][] {y}, 1);
    assertThat(stretches).hasSize(2);
    assertThat(stretches.get(0).u()[0]).containsExactly(1, 2, 5, 6, 6, 6, 0, 0);
    assertThat(stretches.get(0).y()[0])
        .containsExactly(
            new double[] {0, 10, 20, 30, Double.NaN, Double.NaN, 60, 70}, within(1e-12));
  }

  @Test
  void readsTheVectorsAndColumnsOfAMatFile() throws IOException {
    double[][] pairs =
        IntStream.range(0, 40).mapToObj(k -> new double[] {k % 3, k}).toArray(double[][]::new);
    Path file =
        Files.write(
            directory.resolve("log.mat"),
            MatFiles.write(Map.of("data", pairs, "Ts", new double[][] {{2}})));
    assertThat(read(file, "1", "data2").output(0)).hasSize(40).endsWith(39);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,u,y | %s,%s,%s | v | it has \"time\", \"u\", \"y\"",
        "'' | %s,%s,%s | u | no header, so give numbers from 1 to 3",
        "time,u,y | %s,%s,%s | 3 | a column twice",
        "time [days],u,y | %s,%s,%s | u | time in \"days\"",
        "time,u,y | 0,%2$s,%3$s | u | never advances",
        "time,u,y | %s,0,%3$s | u | \"u\" never changes",
        "time,u,y | %s,%s,7 | u | \"y\" never changes",
        "time,u,y | %s,%s,x | u | log.txt:2: y is \"x\"",
        "time,u,y | words | u | no rows of numbers"
      })
  void refusesWhatCannotBeUsed(String header, String row, String input, String message)
      throws IOException {
    Path file = log(header, row);
    assertThatThrownBy(() -> Identified.from(read(file, input, "3"), OptionalInt.empty()))
        .hasMessageContaining(message);
  }
}
