package dev.whittle.cli;

import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;

/** Keeps Spark's log out of the way, unless the user has set it up or asks for it. */
final class SparkLog {
  private SparkLog() {}

  static void show(boolean verbose) {
    if (!(LogManager.getContext(false) instanceof LoggerContext context)) {
      return;
    }
    String source =
        String.valueOf(context.getConfiguration().getConfigurationSource().getLocation());
    if (context.getConfiguration() instanceof DefaultConfiguration
        || source.contains("org/apache/spark/")) {
      // Spark would replace a default set-up with its own as it starts, so this one is not default.
      ConfigurationBuilder<BuiltConfiguration> log =
          ConfigurationBuilderFactory.newConfigurationBuilder();
      log.add(
          log.newAppender("stderr", "Console")
              .addAttribute("target", "SYSTEM_ERR")
              .add(
                  log.newLayout("PatternLayout")
                      .addAttribute("pattern", "%d{HH:mm:ss.SSS} %p %c{1}: %m%n%ex")));
      log.add(log.newRootLogger(Level.OFF).add(log.newAppenderRef("stderr")));
      context.reconfigure(log.build());
    }
    if (verbose) {
      Configurator.setRootLevel(Level.INFO);
    }
  }
}
