package io.drl.vertx;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;

/** Records the library's warnings, in place of printing them. */
final class Warnings extends StreamHandler implements AutoCloseable {
  private final Logger logger = Logger.getLogger("io.drl.vertx");
  private final List<String> all = new CopyOnWriteArrayList<>();

  Warnings() {
    logger.addHandler(this);
    logger.setUseParentHandlers(false);
  }

  List<String> containing(String text) {
    return all.stream().filter(warning -> warning.contains(text)).toList();
  }

  @Override
  public synchronized void publish(LogRecord record) {
    if (record.getLevel().equals(Level.WARNING)) {
      all.add(new SimpleFormatter().format(record));
    }
  }

  @Override
  public synchronized void close() {
    logger.setUseParentHandlers(true);
    logger.removeHandler(this);
  }
}
