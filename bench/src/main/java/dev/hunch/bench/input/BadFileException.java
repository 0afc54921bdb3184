package dev.hunch.bench.input;

import java.nio.file.Path;

/** Thrown for a file that cannot be used. The message is one line for the user. */
public final class BadFileException extends Exception {
  BadFileException(Path file, String cause) {
    super(file + ": " + cause);
  }

  BadFileException(Path file, long line, String cause) {
    super(file + ":" + line + ": " + cause);
  }
}
