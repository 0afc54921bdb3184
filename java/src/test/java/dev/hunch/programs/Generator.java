package dev.hunch.programs;

import dev.hunch.programs.Program.Backing;
import dev.hunch.programs.Program.Form;
import dev.hunch.programs.Program.Lens;
import dev.hunch.programs.Program.Store;
import dev.hunch.programs.Program.Use;
import dev.hunch.programs.Step.Place;
import dev.hunch.programs.Step.Verb;
import dev.hunch.testing.Dice;
import java.util.ArrayList;
import java.util.List;

/** Draws one program. Half are calm, with few conflicts, since only those commit much. */
final class Generator {
  private static final int MAX_DEPTH = 2;

  private final Dice dice;
  private final Form form;
  private final int rows;
  private final boolean calm;
  private final List<Store> stores = new ArrayList<>();
  private final List<Lens> lenses = new ArrayList<>();

  Generator(Dice dice) {
    this.dice = dice;
    this.form = dice.pick(Form.values());
    this.rows = dice.between(1, dice.pick(20, 300, 1000, 3000));
    this.calm = dice.oneIn(2);
  }

  Program program() {
    for (int left = dice.between(1, 4); left > 0; left--) {
      addStore();
    }
    long from =
        switch (form) {
          case FOR_RANGE -> dice.pick(0, -7, Integer.MIN_VALUE, Integer.MAX_VALUE - rows);
          case FOR_LONG_RANGE ->
              dice.pick(0L, (1L << 31) - 9, Long.MIN_VALUE, Long.MAX_VALUE - rows);
          default -> 0;
        };
    return new Program(dice.nextLong(), form, from, rows, dice.oneIn(3), stores, lenses, steps(0));
  }

  private void addStore() {
    Type type = dice.pick(Type.BYTE, Type.INT, Type.LONG, Type.FLOAT, Type.DOUBLE);
    Backing backing = dice.oneIn(2) ? Backing.OFF_HEAP : dice.pick(Backing.values());
    Use use =
        dice.oneIn(3)
            ? dice.pick(Use.READ_AND_WRITTEN, Use.RARELY_WRITTEN)
            : dice.pick(Use.values());
    // A rare write tests nothing unless some other iteration reads that very cell.
    boolean small = use == Use.RARELY_WRITTEN || (!calm && dice.oneIn(2));
    int words = dice.between(2, small ? dice.pick(3, 8, 60) : dice.pick(2000, 20_000));
    Store store = new Store(backing, words * Long.BYTES, type, dice.oneIn(2), use);
    for (int left = dice.pick(1, 1, 2, 4); left > 0; left--) {
      lenses.add(lens(store));
    }
    stores.add(store);
  }

  private Lens lens(Store store) {
    Type type = store.punned() ? dice.pick(Type.values()) : store.type();
    int grain = store.punned() && dice.oneIn(2) ? 1 : type.width;
    int offset = grain * dice.between(0, dice.pick(0, Long.BYTES, store.bytes() / 2) / grain);
    int room = (store.bytes() - offset) / type.width;
    boolean segment = !type.hasArray() || dice.oneIn(5);
    return new Lens(
        stores.size(),
        type,
        offset,
        dice.oneIn(2) ? room : dice.between(1, room),
        segment,
        segment && store.punned() && dice.oneIn(2),
        store.use() != Use.WRITTEN && dice.oneIn(8),
        store.mayComputeNan());
  }

  private List<Step> steps(int depth) {
    List<Step> steps = new ArrayList<>();
    for (int left = dice.between(1, depth == 0 ? 5 : 2); left > 0; left--) {
      if (depth < MAX_DEPTH && dice.oneIn(8)) {
        steps.add(atomicBlock(depth));
      } else if (dice.oneIn(3)) {
        steps.add(control(depth));
      } else {
        addAccesses(steps);
      }
    }
    return steps;
  }

  private Step control(int depth) {
    Verb verb =
        depth < MAX_DEPTH && dice.oneIn(3) ? dice.pick(Verb.LOOP, Verb.TRY, Verb.SCRATCH) : event();
    int oneIn =
        switch (verb) {
          case ACTION, LOOP, TRY, SCRATCH -> dice.pick(1, 3, 50);
          case IRREVOCABLE -> 1 + rows / dice.between(1, 6);
          case STOP, THROW -> depth > 0 && dice.oneIn(2) ? dice.between(2, 40) : aboutOnce();
          default -> aboutOnce();
        };
    List<Step> inner =
        verb == Verb.LOOP || verb == Verb.TRY || verb == Verb.SCRATCH
            ? steps(depth + 1)
            : List.of();
    return new Step(verb, oneIn, dice.nextLong(), 0, Place.OWN, dice.between(1, 5), inner);
  }

  /** Most blocks end in a frequent throw, which is caught so that the loop goes on. */
  private Step atomicBlock(int depth) {
    List<Step> inner = steps(depth + 1);
    if (dice.oneIn(3)) {
      return around(Verb.ATOMIC, dice.pick(1, 3), inner);
    }
    inner.add(around(Verb.THROW, 3, List.of()));
    return around(Verb.TRY, dice.pick(1, 3), List.of(around(Verb.ATOMIC, 1, inner)));
  }

  private Step around(Verb verb, int oneIn, List<Step> inner) {
    return new Step(verb, oneIn, dice.nextLong(), 0, Place.OWN, 1, inner);
  }

  /** A recursion has no iterations, so it gets no event whose effect depends on where one ends. */
  private Verb event() {
    return form == Form.SPECULATE
        ? dice.pick(rows % 2 == 0 ? Verb.ACTION : Verb.IRREVOCABLE, Verb.THROW)
        : dice.pick(
            Verb.ACTION,
            Verb.ACTION,
            Verb.THROWING_ACTION,
            Verb.IRREVOCABLE,
            Verb.STOP,
            Verb.THROW);
  }

  /** Several in a row on one lens, as buffers go wrong where accesses meet. */
  private void addAccesses(List<Step> steps) {
    int lens = dice.between(0, lenses.size() - 1);
    for (int left = dice.between(1, 5); left > 0; left--) {
      steps.add(access(lens));
    }
  }

  private Step access(int index) {
    Lens lens = lenses.get(index);
    Use use = stores.get(lens.store()).use();
    boolean reads = use == Use.READ || (use != Use.WRITTEN && dice.oneIn(2));
    if (lens.readOnly() && !reads && !dice.oneIn(4)) {
      reads = true;
    }
    Verb verb = reads ? read(lens) : write(lens);
    int oneIn = dice.pick(1, 1, 1, 2, 9);
    if (!reads && (lens.readOnly() || use == Use.RARELY_WRITTEN)) {
      oneIn = lens.readOnly() ? aboutOnce() : 1 + rows / dice.between(1, 4);
    }
    Place place =
        calm && use == Use.READ_AND_WRITTEN
            ? dice.pick(Place.OWN, Place.OWN, Place.SCATTERED, Place.FROM_DATA)
            : dice.pick(Place.OWN, Place.SCATTERED, Place.FROM_DATA, Place.BEHIND, Place.FIXED);
    if (dice.oneIn(60)) {
      place = Place.OUT_OF_BOUNDS;
      oneIn = aboutOnce();
    }
    return new Step(verb, oneIn, dice.nextLong(), index, place, count(verb, lens), List.of());
  }

  private Verb read(Lens lens) {
    return lens.segment() || !dice.oneIn(3)
        ? Verb.GET
        : dice.pick(Verb.BARE_GET, Verb.COPY_OUT, Verb.BARE_COPY_OUT);
  }

  private Verb write(Lens lens) {
    if (lens.segment() || dice.oneIn(4)) {
      return Verb.SET;
    }
    return lens.type().hasReductions() && !dice.oneIn(3)
        ? dice.pick(Verb.ADD, Verb.ADD_DOUBLE, Verb.MULTIPLY, Verb.MIN, Verb.MAX)
        : dice.pick(Verb.BARE_SET, Verb.COPY_IN, Verb.BARE_COPY_IN, Verb.FILL, Verb.BARE_FILL);
  }

  private int count(Verb verb, Lens lens) {
    return switch (verb) {
      case COPY_OUT, BARE_COPY_OUT, COPY_IN, BARE_COPY_IN, FILL, BARE_FILL ->
          dice.between(1, Math.min(lens.length(), dice.pick(3, 10, 80)));
      default -> 1;
    };
  }

  /** Odds for an event that ends the loop: it may come anywhere, or never. */
  private int aboutOnce() {
    return 1 + rows * dice.between(1, 4) / 2;
  }
}
