package dev.hunch.bench.transactions.stamp.intruder;

import dev.hunch.bench.transactions.WrongAnswerException;
import java.util.Locale;

/** Scans messages, on any number of threads, and remembers enough of each for the check. */
final class Detector {
  private final Traffic traffic;

  // By flow. Written with plain stores by the thread that took the flow; read once all have ended.
  private final int[] scans;
  private final int[] digests;
  private final boolean[] alarms;

  Detector(Traffic traffic) {
    this.traffic = traffic;
    this.scans = new int[traffic.flows()];
    this.digests = new int[traffic.flows()];
    this.alarms = new boolean[traffic.flows()];
  }

  void scan(Message message) {
    scans[message.flow()]++;
    digests[message.flow()] = message.text().hashCode();
    alarms[message.flow()] = Signatures.occurIn(message.text());
  }

  String check() {
    int attacks = 0;
    for (int flow = 0; flow < scans.length; flow++) {
      if (scans[flow] != 1) {
        throw new WrongAnswerException("Flow " + flow + " was scanned " + scans[flow] + " times");
      }
      if (digests[flow] != traffic.original(flow).hashCode()) {
        throw new WrongAnswerException("Flow " + flow + " was not reassembled as it was sent");
      }
      if (alarms[flow] != traffic.isAttack(flow)) {
        throw new WrongAnswerException("Flow " + flow + " got the wrong verdict");
      }
      attacks += alarms[flow] ? 1 : 0;
    }
    return String.format(Locale.ROOT, "%,d attacks found", attacks);
  }
}
