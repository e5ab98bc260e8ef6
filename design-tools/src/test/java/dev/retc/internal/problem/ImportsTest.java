package dev.retc.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.Examples;
import dev.retc.internal.io.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The MAT files were written by SciPy and by Octave; the README beside them says how. */
class ImportsTest {
  private static final double[][] A = {{0, 1.5}, {-2, -3}};
  private static final Path MAT = Examples.ROOT.resolve("design-tools/src/test/resources/mat");

  @TempDir Path directory;

  private Plant plant(String a, String b) throws IOException {
    String toml =
        """
        plant = { time = "discrete", A = '''%s ''', B = '''%s ''' }
        cost = { Q = 1, R = 1 }
        bucket = { rate = 1, cost = 2, size = 4 }
        controller.horizon = 4
        """
            .formatted(a, b);
    return ProblemReader.read(Files.writeString(directory.resolve("plant.toml"), toml)).plant();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[0 1.5; -2 -3]",
        "[0, 1.5;\n −2, -3];",
        "[0 1.5 % speed\n -2 ...\n -3]",
        "[0 -2; 1.5 -3]'",
        "[[ 0.   1.5]\n [-2.  -3. ]]",
        "[[ 0.0e+00\n 1.5e+00]\n [-2.0e+00\n -3.0e+00]]",
        "array([[ 0. ,  1.5],\n       [-2. , -3. ]], dtype=float32)"
      })
  void readsWhatMatlabAndNumPyWrite(String text) throws IOException {
    Plant plant = plant(text, "[0 1]");
    assertThat(plant.a().toArray2()).isDeepEqualTo(A);
    assertThat(plant.b().toArray2()).isDeepEqualTo(new double[][] {{0}, {1}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[0 1; -2 - 3] | where a number belongs",
        "[0 1; -k/m 0] | where a number belongs",
        "[0 1; 2] | row 2",
        "[[0 ... 1] [2 ... 3]] | shortened by NumPy",
        "[[[0 1]] [[2 3]]] | brackets",
        "missing.csv | missing.csv"
      })
  void refusesWhatIsNoMatrix(String text, String message) {
    assertThatThrownBy(() -> plant(text, "[0 1]"))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("plant.A", message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,1.5\n-2,-3\n",
        "\ufeffState matrix;\r\n\r\n0;1,5\r\n-2;-3\r\n;\r\n",
        ",0,1\n0,0.0,1.5\n1,-2.0,-3.0\n",
        ",angle,speed\nangle,0,1.5\nspeed,-2,-3\n",
        "# from savetxt\n0.0e+00 1.5e+00\n-2.0e+00 -3.0e+00\n",
        "x1\tx2\n0\t1.5\n−2\t−3"
      })
  void readsCsvBesideTheProblem(String text) throws IOException {
    Files.writeString(directory.resolve("A.csv"), text);
    assertThat(plant("A.csv", "[0 1]").a().toArray2()).isDeepEqualTo(A);
  }

  private Problem withFile(String example, String key, String text) throws IOException {
    Path file = Files.writeString(directory.resolve("given.csv"), text);
    return Examples.problem(example).overridden(key + "='" + file + "'");
  }

  @Test
  void infinityInCsvIsAnOpenBoundAndNothingElse() throws IOException {
    Problem open = withFile("two-mass-spring", "constraints.x_max", "2;Inf;1,5;inf\n");
    assertThat(HalfSpace.bounds(open.constraints().states())).containsExactly(2, 1.5);
    assertThatThrownBy(() -> withFile("two-mass-spring", "initial.x", "2,Inf,1,0\n"))
        .hasMessageContainingAll("initial.x", "finite");
    assertThatThrownBy(() -> withFile("two-mass-spring", "constraints.x_max", "2,1e999,1,1\n"))
        .hasMessageContainingAll("given.csv:1", "finite");
  }

  @Test
  void refusesColumnNumbersThatCouldBeARow() throws IOException {
    assertThatThrownBy(() -> withFile("two-mass-spring", "plant.C", "0,1,2,3\n1.0,0.0,0.0,0.0\n"))
        .hasMessageContainingAll("given.csv:1", "pandas");
    assertThat(withFile("two-mass-spring", "plant.C", "0,1,2,3\n1,0,0,0\n").outputs()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"'[%s]', 6", "'[%s]', 5", "'array([%s])', 4"})
  void readsAVectorThatNumPyHasWrapped(String form, int perLine) {
    double[] x = IntStream.range(0, 12).mapToDouble(i -> -0.12345678 - i).toArray();
    String lines =
        IntStream.range(0, x.length)
            .mapToObj(i -> (i > 0 && i % perLine == 0 ? "\n " : "") + "%12s".formatted(x[i]))
            .collect(Collectors.joining(" "));
    Problem problem =
        Examples.problem("quadcopter").overridden("initial.x='''" + form.formatted(lines) + "'''");
    assertThat(problem.initial().x()).containsExactly(x);
  }

  @Test
  void longLinesOfAMatrixStayItsRows() throws IOException {
    String gap = " ".repeat(60);
    assertThat(plant("[0" + gap + "1.5\n-2" + gap + "-3]", "[0 1]").a().toArray2())
        .isDeepEqualTo(A);
  }

  @Test
  void backslashesOfAWindowsPathStayBackslashes() {
    Problem problem = Examples.problem("servo", "name=\"C:\\Users\\tom\"");
    assertThat(problem.name()).isEqualTo("C:\\Users\\tom");
    assertThat(problem.overridden("name=\"a\\tb\\\\c\"").name()).isEqualTo("a\tb\\c");
  }

  @Test
  void indexOfADataFrameIsNoInput() throws IOException {
    Files.writeString(directory.resolve("B.csv"), ",force\n0,0.5\n1,2.0\n");
    assertThat(plant("[0 1; 2 3]", "B.csv").b().toArray2())
        .isDeepEqualTo(new double[][] {{0.5}, {2}});
  }

  @Test
  void refusesColumnThatCouldBeTwo() throws IOException {
    Files.writeString(directory.resolve("B.csv"), "0,5\n1,25\n");
    assertThatThrownBy(() -> plant("[0 1; 2 3]", "B.csv"))
        .hasMessageContainingAll("B.csv", "decimal commas");
  }

  @ParameterizedTest
  @ValueSource(strings = {"scipy.mat", "scipy-compressed.mat", "octave-v6.mat", "octave-v7.mat"})
  void readsMatFiles(String name) throws IOException {
    Files.copy(MAT.resolve(name), directory.resolve("model.mat"));
    for (String variable : new String[] {"", ":sys.A", ":S", ":F"}) {
      Plant plant = plant("model.mat" + variable, "model.mat:B");
      assertThat(plant.a().toArray2()).as(variable).isDeepEqualTo(A);
      assertThat(plant.b().toArray2()).isDeepEqualTo(new double[][] {{0}, {1}});
    }
    assertThatThrownBy(() -> plant("model.mat:Z", "[0 1]"))
        .hasMessageContaining("not a real matrix");
    assertThatThrownBy(() -> plant("model.mat:a", "[0 1]")).hasMessageContaining("no variable");
  }

  @Test
  void refusesMatFilesThatItCannotRead() throws IOException {
    Files.writeString(directory.resolve("new.mat"), "MATLAB 7.3 MAT-file" + " ".repeat(500));
    assertThatThrownBy(() -> plant("new.mat", "[0 1]")).hasMessageContainingAll("7.3", "'-v7'");
    Files.write(
        directory.resolve("cut.mat"),
        Arrays.copyOf(Files.readAllBytes(MAT.resolve("scipy.mat")), 190));
    assertThatThrownBy(() -> plant("cut.mat", "[0 1]")).hasMessageContaining("damaged");
  }
}
