package dev.retc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.report.Page;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class ScopeTest {
  private static Scope scope(int port) {
    return new Scope(port, () -> new Page(ProblemReader.read(Result.example("heater")), "Running"));
  }

  private static Socket send(Scope scope, String text) throws IOException {
    URI address = URI.create(scope.address());
    Socket socket = new Socket(InetAddress.getByName(address.getHost()), address.getPort());
    socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private static String status(Scope scope, String host) throws IOException {
    try (Socket socket = send(scope, "GET /content HTTP/1.1\r\nHost: " + host + "\r\n\r\n")) {
      socket.setSoTimeout(10_000);
      return new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:8080, 200",
    "localhost, 200",
    "127.0.0.1:1, 200",
    "localhost.other.invalid:80, 403"
  })
  void goesByTheHostsNameAlone(String host, String status) throws IOException {
    try (Scope scope = scope(0)) {
      assertThat(status(scope, host)).endsWith(status);
    }
  }

  @Test
  void stalledRequestsHoldUpNoOther() throws IOException {
    try (Scope scope = scope(0)) {
      List<Socket> stalled = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        stalled.add(send(scope, "GET / HTTP/1.1\r\nHo"));
      }
      assertThat(status(scope, "localhost")).endsWith("200");
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void portThatIsTakenIsRefused() {
    try (Scope first = scope(0)) {
      assertThatThrownBy(() -> scope(URI.create(first.address()).getPort()).close())
          .hasMessageContaining("--view-port");
    }
  }
}
