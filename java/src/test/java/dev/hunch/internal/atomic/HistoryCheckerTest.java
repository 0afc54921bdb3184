package dev.hunch.internal.atomic;

import static dev.hunch.internal.atomic.History.Verb.ADD;
import static dev.hunch.internal.atomic.History.Verb.GET;
import static dev.hunch.internal.atomic.History.Verb.SET;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** {@link History} must refuse each classic anomaly, or its verdicts mean nothing. */
class HistoryCheckerTest {
  private final History history = new History();
  private final History.Run first = history.begin();
  private final History.Run second = history.begin();

  @Test
  void acceptsOverlappingRunsInEitherOrder() {
    second.record(SET, 0, 1);
    first.record(GET, 0, 1);
    first.record(ADD, 0, 2);
    first.commit();
    second.commit();

    assertThat(history.isOpaque(3)).isTrue();
    assertThat(history.isOpaque(1)).isFalse();
  }

  @Test
  void refusesWriteSkew() {
    first.record(GET, 0, 0);
    second.record(GET, 1, 0);
    first.record(SET, 1, 1);
    second.record(SET, 0, 1);
    first.commit();
    second.commit();

    assertThat(history.isSerializable(1, 1)).isFalse();
  }

  @Test
  void refusesAMixedStateEvenInARunThatWasUndone() {
    first.record(GET, 0, 0);
    second.record(SET, 0, 1);
    second.record(SET, 1, 1);
    second.commit();
    first.record(GET, 1, 1);

    assertThat(history.isSerializable(1, 1)).isTrue();
    assertThat(history.isOpaque(1, 1)).isFalse();
  }

  @Test
  void refusesAReadOfWhatWasUndone() {
    first.record(SET, 0, 1);
    second.record(GET, 0, 1);
    second.commit();

    assertThat(history.isSerializable(0)).isFalse();
  }

  @Test
  void refusesAValueThatWasStaleBeforeTheRunBegan() {
    first.record(SET, 0, 1);
    first.commit();
    history.begin().record(GET, 0, 0);

    assertThat(history.isOpaque(1)).isFalse();
  }
}
