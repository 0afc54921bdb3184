package dev.hunch.bench.transactions.stamp.intruder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Random;

/** Random flows of printable text, cut into packets that arrive in random order. Immutable. */
final class Traffic {
  // A packet's header.
  private static final int FLOW = 0;
  private static final int FRAGMENT = 1;
  private static final int FRAGMENTS = 2;
  private static final int START = 3;
  private static final int LENGTH = 4;
  private static final int HEADER = 5;

  /** Where each flow starts in the text, and last where the text ends. */
  private final int[] starts;

  private final BitSet planted = new BitSet();
  private final byte[] text;
  private final int[] headers;
  private final int longestFlow;

  Traffic(int flows, int maxPackets, int attackPercent, long seed) {
    Random random = new Random(seed);
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    int[] fragments = new int[flows];
    int longest = 0;
    this.starts = new int[flows + 1];
    for (int flow = 0; flow < flows; flow++) {
      planted.set(flow, random.nextInt(100) < attackPercent);
      byte[] content = compose(random, 1 + random.nextInt(maxPackets), planted.get(flow));
      all.writeBytes(content);
      starts[flow + 1] = all.size();
      fragments[flow] = 1 + random.nextInt(Math.min(content.length, maxPackets));
      longest = Math.max(longest, content.length);
    }
    this.text = all.toByteArray();
    this.headers = cutAndShuffle(random, starts, fragments);
    this.longestFlow = longest;
  }

  private static byte[] compose(Random random, int length, boolean attack) {
    String signature = attack ? Signatures.ALL.get(random.nextInt(Signatures.ALL.size())) : "";
    String disguised = random.nextBoolean() ? signature.toUpperCase(Locale.ROOT) : signature;
    byte[] content = new byte[Math.max(length, signature.length())];
    for (int i = 0; i < content.length; i++) {
      content[i] = (byte) random.nextInt(' ', '~' + 1);
    }
    int place = random.nextInt(content.length - signature.length() + 1);
    System.arraycopy(disguised.getBytes(ISO_8859_1), 0, content, place, signature.length());
    return content;
  }

  private static int[] cutAndShuffle(Random random, int[] starts, int[] fragments) {
    int[] headers = new int[HEADER * Arrays.stream(fragments).sum()];
    int packets = 0;
    for (int flow = 0; flow < fragments.length; flow++) {
      int size = (starts[flow + 1] - starts[flow]) / fragments[flow];
      for (int fragment = 0; fragment < fragments[flow]; fragment++, packets++) {
        int at = HEADER * random.nextInt(packets + 1);
        System.arraycopy(headers, at, headers, HEADER * packets, HEADER);
        int start = starts[flow] + fragment * size;
        headers[at + FLOW] = flow;
        headers[at + FRAGMENT] = fragment;
        headers[at + FRAGMENTS] = fragments[flow];
        headers[at + START] = start;
        headers[at + LENGTH] = fragment + 1 < fragments[flow] ? size : starts[flow + 1] - start;
      }
    }
    return headers;
  }

  int flows() {
    return starts.length - 1;
  }

  int packets() {
    return headers.length / HEADER;
  }

  int longestFlow() {
    return longestFlow;
  }

  int flow(int packet) {
    return headers[HEADER * packet + FLOW];
  }

  /** The packet's place in its flow. */
  int fragment(int packet) {
    return headers[HEADER * packet + FRAGMENT];
  }

  /** How many packets its flow has. */
  int fragments(int packet) {
    return headers[HEADER * packet + FRAGMENTS];
  }

  /** Copies the packet's data, and returns its length. */
  int copyData(int packet, byte[] target, int at) {
    int length = headers[HEADER * packet + LENGTH];
    System.arraycopy(text, headers[HEADER * packet + START], target, at, length);
    return length;
  }

  /** The flow as it was sent, for the check. */
  String original(int flow) {
    return new String(text, starts[flow], starts[flow + 1] - starts[flow], ISO_8859_1);
  }

  /** Whether an attack was planted in the flow, or its random text happens to spell one. */
  boolean isAttack(int flow) {
    return planted.get(flow) || Signatures.occurIn(original(flow));
  }
}
