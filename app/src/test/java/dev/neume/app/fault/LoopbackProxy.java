package dev.neume.app.fault;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Forwards one loopback port to another, until it is told to cut its connections. */
final class LoopbackProxy implements AutoCloseable {
  private final ServerSocket transcriber;
  private final int target;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile boolean refusing;

  LoopbackProxy(int target) throws IOException {
    this.target = target;
    transcriber = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    inBackground(this::accept);
  }

  int port() {
    return transcriber.getLocalPort();
  }

  /** Ends every connection, whatever it is in the middle of. */
  void cut() {
    sockets.forEach(this::drop);
  }

  /** While true, connections end as soon as they are made. */
  void refuse(boolean all) {
    refusing = all;
    if (all) {
      cut();
    }
  }

  private void accept() {
    while (!transcriber.isClosed()) {
      try {
        Socket client = transcriber.accept();
        inBackground(() -> forward(client));
      } catch (IOException expected) {
        // The transcriber has been closed.
      }
    }
  }

  private void forward(Socket client) {
    sockets.add(client);
    try (Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
      if (!refusing) {
        client.setTcpNoDelay(true);
        server.setTcpNoDelay(true);
        inBackground(() -> copy(server, client));
        copy(client, server);
      }
    } catch (IOException expected) {
      // The target is down, and the client learns so as its connection ends.
    } finally {
      drop(client);
    }
  }

  private void copy(Socket from, Socket to) {
    try {
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException expected) {
      // One end has gone.
    } finally {
      drop(from);
      drop(to);
    }
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "proxy");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    transcriber.close();
    cut();
  }
}
