package dev.hunch.bench.transactions.stamp.vacation;

import static dev.hunch.bench.transactions.stamp.container.Nodes.LIST_NODE;
import static dev.hunch.bench.transactions.stamp.container.Nodes.PAYLOAD;

/** The database: a tree of items for each kind, and a tree of customers with lists of bookings. */
final class Schema {
  /** Cars, flights and rooms. */
  static final int KINDS = 3;

  static final int PRICE = PAYLOAD;
  static final int STOCK = PAYLOAD + 1;
  static final int BOOKED = PAYLOAD + 2;
  static final int ITEM_WORDS = PAYLOAD + 3;

  /** The head of a list whose keys and values are both {@linkplain #booking bookings}. */
  static final int BOOKINGS = PAYLOAD;

  static final int CUSTOMER_WORDS = PAYLOAD + 1;

  /** Stock comes and goes in lots of this size. */
  static final int LOT = 100;

  /** The outcome of a session until it has run. */
  static final int NOT_RUN = Integer.MIN_VALUE;

  private Schema() {}

  static int booking(int kind, int id) {
    return id * KINDS + kind;
  }

  static int kindOf(int booking) {
    return booking % KINDS;
  }

  static int idOf(int booking) {
    return booking / KINDS;
  }

  /** The room that the database needs. */
  static long words(Requests requests) {
    long roots = KINDS + 1;
    return roots
        + (long) requests.records() * (KINDS * ITEM_WORDS + CUSTOMER_WORDS)
        + requests.mostOpenReservations() * KINDS * LIST_NODE;
  }
}
