package dev.hunch.rewritten;

/** An object for bodies to work on. */
final class Node {
  final int id;
  double value;
  int hits;
  double[] cells;
  Node next;

  Node(int id) {
    this.id = id;
  }
}
