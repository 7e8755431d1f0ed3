package dev.whittle.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The styles and scripts that a page holds, and the policy under which a browser runs those and
 * nothing else.
 */
final class Assets {
  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/dist/leaflet";
  private static final String STYLE = read(LEAFLET + ".css") + read("report.css");
  private static final String SCRIPT =
      read(LEAFLET + ".js").replaceFirst("//# sourceMappingURL=.*", "") + "\n" + read("maps.js");

  private Assets() {}

  static String head() {
    return "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:;"
        + " style-src 'unsafe-inline'; script-src 'sha256-"
        + Base64.getEncoder().encodeToString(DigestUtils.sha256(SCRIPT))
        + "'\"><style>"
        + STYLE
        + "</style>";
  }

  static String script() {
    return "<script>" + SCRIPT + "</script>";
  }

  /** A browser hashes a script after it has made each line end in a line feed. */
  private static String read(String name) {
    try (InputStream in = Objects.requireNonNull(Assets.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
