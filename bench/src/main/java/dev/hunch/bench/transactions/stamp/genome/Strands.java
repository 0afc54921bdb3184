package dev.hunch.bench.transactions.stamp.genome;

import java.util.random.RandomGenerator;

/** Strings of nucleotides, all of one length, at two bits a nucleotide. Immutable once made. */
final class Strands {
  static final int PER_WORD = 32;

  private static final String LETTERS = "acgt";
  private static final long MULTIPLIER = 0x9E37_79B9_7F4A_7C15L;

  private final int count;
  private final int length;
  private final int stride;
  private final long[] words;

  private Strands(int count, int length) {
    this.count = count;
    this.length = length;
    this.stride = wordsFor(length);
    // A window may reach one word past the last strand.
    this.words = new long[Math.multiplyExact(count, stride) + 1];
  }

  static int wordsFor(int length) {
    return Math.ceilDiv(length, PER_WORD);
  }

  /** One random strand. */
  static Strands random(RandomGenerator random, int length) {
    Strands strand = new Strands(1, length);
    for (int word = 0; word < strand.stride; word++) {
      strand.words[word] = random.nextLong();
    }
    return strand;
  }

  /** Copies of the stretches of the first strand that begin at {@code starts}. */
  Strands cut(int[] starts, int cutLength) {
    Strands cuts = new Strands(starts.length, cutLength);
    int word = 0;
    for (int start : starts) {
      for (int at = 0; at < cutLength; at += PER_WORD) {
        cuts.words[word++] = window(0, start + at, cutLength - at);
      }
    }
    return cuts;
  }

  int count() {
    return count;
  }

  int length() {
    return length;
  }

  /** The next {@code span} nucleotides, or as many of them as fit in a word. */
  long window(int strand, int from, int span) {
    int word = strand * stride + from / PER_WORD;
    int shift = 2 * (from % PER_WORD);
    long bits = shift == 0 ? words[word] : (words[word] >>> shift) | (words[word + 1] << -shift);
    return span >= PER_WORD ? bits : bits & ((1L << (2 * span)) - 1);
  }

  /** A fingerprint of a stretch, which does not depend on where the stretch lies. */
  int hash(int strand, int from, int span) {
    long hash = 0;
    for (int at = 0; at < span; at += PER_WORD) {
      hash += window(strand, from + at, span - at);
      hash = (hash ^ (hash >>> Integer.SIZE)) * MULTIPLIER;
    }
    return (int) (hash >>> Integer.SIZE);
  }

  /** Whether the last {@code span} nucleotides of one strand are the first of another. */
  boolean overlap(int left, int right, int span) {
    for (int at = 0; at < span; at += PER_WORD) {
      if (window(left, length - span + at, span - at) != window(right, at, span - at)) {
        return false;
      }
    }
    return true;
  }

  /** The letters of a strand, without the first {@code from}. */
  String spell(int strand, int from) {
    StringBuilder letters = new StringBuilder(length - from);
    for (int at = from; at < length; at++) {
      letters.append(LETTERS.charAt((int) window(strand, at, 1)));
    }
    return letters.toString();
  }
}
