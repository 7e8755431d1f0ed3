package dev.whittle.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Computes {@link Graph#fingerprint}. Spectra store it, so its bytes are part of their format. */
final class Fingerprint {
  private Fingerprint() {}

  static String of(Graph graph) {
    Ids nodes = graph.nodes();
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256", e);
    }
    ByteBuffer word = ByteBuffer.allocate(16);
    digest.update(word.putLong(graph.nodeCount()).putLong(nodes.areIntegers() ? 0 : 1).flip());
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (nodes.areIntegers()) {
        digest.update(word.clear().putLong(nodes.number(node)).flip());
      } else {
        byte[] name = nodes.name(node).getBytes(UTF_8);
        digest.update(word.clear().putInt(name.length).flip());
        digest.update(name);
      }
    }
    for (int s = 0; s < graph.segmentCount(); s++) {
      if (graph.couples(s)) {
        digest.update(
            word.clear()
                .putInt(graph.source(s))
                .putInt(graph.target(s))
                .putDouble(graph.weight(s))
                .flip());
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
