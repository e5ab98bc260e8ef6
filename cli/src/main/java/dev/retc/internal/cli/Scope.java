package dev.retc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import dev.retc.internal.report.Page;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Serves a run's page while it goes on, to this machine alone. It only reads, on threads of its
 * own, so a slow browser holds up nothing else.
 */
final class Scope implements AutoCloseable {
  /** How long a page that is open gets to fetch the end of the run. */
  private static final long FAREWELL_MILLIS = 2000;

  /** A request or an answer that stalls holds its thread, so it is given up after this long. */
  private static final String STALL_SECONDS = "20";

  /** Any other name is a web site's that points at this machine. A tunnel may change the port. */
  private static final Pattern OWN_HOST =
      Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Supplier<Page> soFar;
  private final CountDownLatch endFetched = new CountDownLatch(1);
  private volatile @Nullable Page last;
  private volatile boolean watched;

  /** Port 0 is any that is free. */
  Scope(int port, Supplier<Page> soFar) {
    this.soFar = soFar;
    System.setProperty("sun.net.httpserver.maxReqTime", STALL_SECONDS);
    System.setProperty("sun.net.httpserver.maxRspTime", STALL_SECONDS);
    try {
      server =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    } catch (IOException e) {
      throw new JobFailed(
          "cannot serve the view: " + BadInput.reason(e) + "; choose another --view-port", e);
    }
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
  }

  private void answer(HttpExchange request) throws IOException {
    try (request) {

      List<String> host = request.getRequestHeaders().getOrDefault("Host", List.of());
      String path = request.getRequestURI().getPath();
      if (host.size() != 1 || !OWN_HOST.matcher(host.get(0)).matches()) {
        request.sendResponseHeaders(HttpURLConnection.HTTP_FORBIDDEN, -1);
      } else if (!request.getRequestMethod().equals("GET")) {
        request.sendResponseHeaders(HttpURLConnection.HTTP_BAD_METHOD, -1);
      } else if ("/".equals(path) || "/content".equals(path)) {
        send(request, "/".equals(path));
      } else {
        request.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
      }
    }
  }

  private void send(HttpExchange request, boolean whole) throws IOException {
    watched = true;
    Page end = last;
    Page page = end == null ? soFar.get() : end;
    byte[] body = (whole ? page.html(end == null) : page.json(end == null)).getBytes(UTF_8);
    request
        .getResponseHeaders()
        .set("Content-Type", whole ? "text/html; charset=utf-8" : "application/json");
    request.getResponseHeaders().set("Cache-Control", "no-store");
    request.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    request.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
    request.getResponseBody().write(body);
    request.getResponseBody().close();
    if (end != null) {
      endFetched.countDown();
    }
  }

  /** Shows this from now on. */
  void endWith(Page page) {
    last = page;
  }

  @Override
  public void close() {
    try {
      endFetched.await(watched && last != null ? FAREWELL_MILLIS : 0, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.stop(0);
    threads.shutdownNow();
  }
}
