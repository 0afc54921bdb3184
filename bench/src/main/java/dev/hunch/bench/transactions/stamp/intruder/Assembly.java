package dev.hunch.bench.transactions.stamp.intruder;

import dev.hunch.bench.transactions.stamp.container.Nodes;

/** The tree node of a flow whose packets are being collected. */
final class Assembly {
  /** The head of a list of packets, by their place in the flow. */
  static final int PACKETS = Nodes.PAYLOAD;

  static final int RECEIVED = Nodes.PAYLOAD + 1;
  static final int WORDS = Nodes.PAYLOAD + 2;

  private Assembly() {}

  /** Room for the tree's root, both queues, and all flows and packets at once. */
  static int wordsFor(Traffic traffic) {
    return 1
        + Nodes.queueWords(traffic.packets())
        + Nodes.queueWords(traffic.flows())
        + traffic.flows() * WORDS
        + traffic.packets() * Nodes.LIST_NODE;
  }
}
