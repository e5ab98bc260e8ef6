package dev.retc.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.Examples;
import dev.retc.internal.io.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatesFileTest {
  @TempDir Path directory;

  private List<State> read(String text) throws IOException {
    Path file = Files.writeString(directory.resolve("s.csv"), text);
    return StatesFile.read(file, Examples.problem("two-mass-spring"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k,tokens,x1,x2,x3,x4,w1\n7,22,1.5,-2,0,0.25,3\n",
        "note,W1,X4,x3,x2,x1,Tokens,K\r\n\"a, b\",3,.25,0,−2,1.5e0,22.0,7",
        "Run 3, Tuesday\n\nk;tokens;x1;x2;x3;x4;w1\n;;;;;;\n7;22;1,5;-2;0;0,25;3\n\n",
        "k\ttokens\tx1\tx2\tx3\tx4\tw1\n7\t22\t1.5\t-2\t0\t0.25\t3\n",
        "# k tokens x1 x2 x3 x4 w1\n 7  22 1.5 -2 0 0.25 3\n",
        "\"k\", \"tokens\", \"x1\", x2, x3, x4, w1,\n7, 22, \"1,5\", -2, 0, \"0,25\", 3,\n"
      })
  void readsTheSameStateHoweverItWasSaved(String text) throws IOException {
    State state = read(text).get(0);
    assertThat(read(text)).hasSize(1);
    assertThat(List.of(state.k(), state.tokens())).containsExactly(7L, 22L);
    assertThat(state.z()).containsExactly(1.5, -2, 0, 0.25, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,22,nan,0,0,0,0 | s.csv:2: x1 is \"nan\"",
        "0,22,1,0,0,0 | w1 is empty",
        "0,23,1,0,0,0,0 | tokens is 23; write a whole number from 0 to 22",
        "-1,22,1,0,0,0,0 | k is -1",
        "'#DIV/0!,22,1,0,0,0,0' | #DIV/0!",
        "0,22,1,5,0,0,0,3 | separate them with semicolons",
        "0,22,\"1,234\",0.5,0,0,0 | thousands separator"
      })
  void refusesABadRowWithItsLine(String row, String message) {
    assertThatThrownBy(() -> read("k,tokens,x1,x2,x3,x4,w1\n" + row))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "k,tokens,x1,x2,x3,w1 | x4 is missing",
        "k,k,tokens | k appears twice",
        "1,2,3 | has no header"
      })
  void refusesABadHeader(String header, String message) {
    assertThatThrownBy(() -> read(header))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }
}
