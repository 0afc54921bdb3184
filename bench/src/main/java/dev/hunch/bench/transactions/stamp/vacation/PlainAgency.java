package dev.hunch.bench.transactions.stamp.vacation;

import static dev.hunch.bench.transactions.stamp.container.Links.NONE;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.BOOKED;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.BOOKINGS;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.KINDS;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.LOT;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.PRICE;
import static dev.hunch.bench.transactions.stamp.vacation.Schema.STOCK;

import dev.hunch.bench.transactions.stamp.Application;
import dev.hunch.bench.transactions.stamp.container.PlainLists;
import dev.hunch.bench.transactions.stamp.container.PlainRecords;
import dev.hunch.bench.transactions.stamp.container.PlainTree;
import java.util.Arrays;

/** Serves the sessions one after another, by the rules of {@link TxAgency}. */
final class PlainAgency implements Application.Run {
  private final Requests requests;
  private final PlainRecords records;
  private final PlainLists lists;
  private final PlainTree[] items = new PlainTree[KINDS];
  private final PlainTree customers;
  private final int[] outcomes;

  PlainAgency(Requests requests) {
    this.requests = requests;
    this.records = new PlainRecords((int) Schema.words(requests));
    this.lists = new PlainLists(records);
    this.customers = new PlainTree(records, Schema.CUSTOMER_WORDS);
    this.outcomes = new int[requests.sessions()];
    Arrays.setAll(items, _ -> new PlainTree(records, Schema.ITEM_WORDS));
    Arrays.fill(outcomes, Schema.NOT_RUN);
    fillTables();
  }

  @Override
  public void solve() {
    for (int session = 0; session < outcomes.length; session++) {
      outcomes[session] = serve(session);
    }
  }

  @Override
  public String check() {
    return new DatabaseCheck(requests, records, items, customers).check(outcomes);
  }

  private void fillTables() {
    for (int kind = 0; kind < KINDS; kind++) {
      for (int id : requests.shuffledIds(kind)) {
        supply(kind, id, requests.firstStock(kind, id), requests.firstPrice(kind, id));
      }
    }
    for (int id : requests.shuffledIds(KINDS)) {
      customers.findOrInsert(id);
    }
  }

  private int serve(int session) {
    Requests.Action action = requests.action(session);
    if (action == Requests.Action.RESERVE) {
      return reserve(session);
    }
    return action == Requests.Action.CANCEL ? cancel(session) : update(session);
  }

  private int reserve(int session) {
    int queries = requests.queries(session);
    int customer = NONE;
    int booked = 0;
    for (int kind = 0; kind < KINDS; kind++) {
      int best = NONE;
      int booking = 0;
      long bestPrice = 0;
      for (int query = 0; query < queries; query++) {
        if (requests.kind(session, query) == kind) {
          int id = requests.id(session, query);
          int item = items[kind].find(id);
          long price = item == NONE || available(item) == 0 ? 0 : records.get(item + PRICE);
          if (price > bestPrice) {
            best = item;
            booking = Schema.booking(kind, id);
            bestPrice = price;
          }
        }
      }
      if (best != NONE) {
        if (customer == NONE) {
          customer = customers.findOrInsert(requests.customer(session));
        }
        booked += book(customer, best, booking);
      }
    }
    return booked;
  }

  private int book(int customer, int item, int booking) {
    if (lists.find(customer + BOOKINGS, booking) != NONE) {
      return 0;
    }
    lists.add(customer + BOOKINGS, booking, booking);
    adjust(item + BOOKED, 1);
    return 1;
  }

  private int cancel(int session) {
    int id = requests.customer(session);
    int customer = customers.find(id);
    if (customer == NONE) {
      return 0;
    }
    int change = 0;
    for (; lists.first(customer + BOOKINGS) != NONE; change--) {
      int booking = lists.removeFirst(customer + BOOKINGS);
      adjust(items[Schema.kindOf(booking)].find(Schema.idOf(booking)) + BOOKED, -1);
    }
    customers.unlink(id);
    customers.free(customer);
    return change;
  }

  private int update(int session) {
    int queries = requests.queries(session);
    int change = 0;
    for (int query = 0; query < queries; query++) {
      int kind = requests.kind(session, query);
      int id = requests.id(session, query);
      if (requests.adds(session, query)) {
        supply(kind, id, LOT, requests.newPrice(session, query));
        change += LOT;
      } else if (withdraw(kind, id)) {
        change -= LOT;
      }
    }
    return change;
  }

  private void supply(int kind, int id, int amount, int price) {
    int item = items[kind].findOrInsert(id);
    adjust(item + STOCK, amount);
    records.set(item + PRICE, price);
  }

  private boolean withdraw(int kind, int id) {
    int item = items[kind].find(id);
    if (item == NONE || available(item) < LOT) {
      return false;
    }
    if (adjust(item + STOCK, -LOT) == 0) {
      items[kind].unlink(id);
      items[kind].free(item);
    }
    return true;
  }

  private long available(int item) {
    return records.get(item + STOCK) - records.get(item + BOOKED);
  }

  private long adjust(int field, int change) {
    long value = records.get(field) + change;
    records.set(field, value);
    return value;
  }
}
