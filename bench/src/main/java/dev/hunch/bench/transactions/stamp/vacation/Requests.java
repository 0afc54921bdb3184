package dev.hunch.bench.transactions.stamp.vacation;

import static dev.hunch.bench.transactions.stamp.vacation.Schema.KINDS;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.LOT;

import java.util.Random;

/**
 * The first state of the database, and the sessions. Each choice is a hash of the session's number,
 * so a session is the same on any thread and in any attempt, and takes no memory.
 *
 * @param queried sessions use the ids below this
 * @param userPercent the share of reservations; the rest are half cancellations, half updates
 */
record Requests(int records, int queried, int sessions, int maxQueries, int userPercent) {
  enum Action {
    RESERVE,
    CANCEL,
    UPDATE
  }

  // What is being chosen, so that each choice has its own stream of numbers.
  private static final int ACTION = 0;
  private static final int CUSTOMER = 1;
  private static final int QUERIES = 2;
  private static final int KIND = 3;
  private static final int ID = 4;
  private static final int ADDS = 5;
  private static final int PRICE = 6;
  private static final int FIRST_PRICE = 7;
  private static final int FIRST_STOCK = 8;

  private static final int GRADES = 5;
  private static final int SPARE_RESERVATIONS = 1 << 16;

  Action action(int session) {
    int halfPercent = draw(ACTION, session, 0, 200);
    if (halfPercent < 2 * userPercent) {
      return Action.RESERVE;
    }
    return halfPercent % 2 == 0 ? Action.CANCEL : Action.UPDATE;
  }

  int customer(int session) {
    return draw(CUSTOMER, session, 0, queried);
  }

  int queries(int session) {
    return 1 + draw(QUERIES, session, 0, maxQueries);
  }

  int kind(int session, int query) {
    return draw(KIND, session, query, KINDS);
  }

  int id(int session, int query) {
    return draw(ID, session, query, queried);
  }

  /** Whether an update adds a lot, or withdraws one. */
  boolean adds(int session, int query) {
    return draw(ADDS, session, query, 2) == 0;
  }

  int newPrice(int session, int query) {
    return priceOf(draw(PRICE, session, query, GRADES));
  }

  int firstPrice(int kind, int id) {
    return priceOf(draw(FIRST_PRICE, id, kind, GRADES));
  }

  int firstStock(int kind, int id) {
    return LOT * (1 + draw(FIRST_STOCK, id, kind, GRADES));
  }

  /** All ids, in the order in which a table is filled. */
  int[] shuffledIds(int table) {
    Random random = new Random(table);
    int[] ids = new int[records];
    for (int id = 0; id < records; id++) {
      int place = random.nextInt(id + 1);
      ids[id] = ids[place];
      ids[place] = id;
    }
    return ids;
  }

  /**
   * An upper bound on the open reservations: twice the number expected in the steady state, and
   * some to spare.
   */
  long mostOpenReservations() {
    if (userPercent == 100) {
      return sessions;
    }
    long perCancellation = Math.ceilDiv(2 * userPercent, 100 - userPercent);
    return Math.min(sessions, 2 * perCancellation * queried + SPARE_RESERVATIONS);
  }

  private static int priceOf(int grade) {
    return 50 + 10 * grade;
  }

  /** A number below {@code bound}, by the mixing function of SplitMix64. */
  private static int draw(int choice, int session, int query, int bound) {
    long bits = ((long) session << 32) + ((long) query << 8) + choice + 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return (int) (((bits >>> 32) * bound) >>> 32);
  }
}
