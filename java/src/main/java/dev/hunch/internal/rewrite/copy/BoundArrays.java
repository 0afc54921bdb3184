package dev.hunch.internal.rewrite.copy;

import dev.hunch.internal.rewrite.access.Origin.Path;
import dev.hunch.internal.rewrite.copy.Expansion.Site;
import dev.hunch.internal.rewrite.emit.Operands;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.constantpool.MemberRefEntry;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The arrays that a method binds ahead of its accesses: those that its parameters and its class's
 * static fields lead to. The JIT moves a check out of a loop only if every trip makes it, so this
 * is what leaves an access under an {@code if} as cheap as any other.
 */
final class BoundArrays {
  /** The JIT notices that a loop leaves a local alone only if it is in one of these slots. */
  private static final int WATCHED_SLOTS = 63;

  /** Accesses with equal keys share a binding. */
  private record Key(int parameter, List<String> fields, int tx, ClassDesc type, boolean reads) {}

  private record Entry(Path path, int tx, BoundArray locals) {}

  private final CopyClass home;
  private final Operands parameters;
  private final Map<Key, Entry> entries = new LinkedHashMap<>();
  private final IdentityHashMap<Site, BoundArray> bySite = new IdentityHashMap<>();
  private int endSlot;

  /** None at first. They take the slots after the parameters. */
  BoundArrays(CopyClass home, Operands parameters) {
    this.home = home;
    this.parameters = parameters;
    this.endSlot = parameters.endSlot();
  }

  void addAll(List<Site> sites) {
    sites.stream().filter(site -> !site.accessor().reads()).forEach(this::add);
    sites.stream().filter(site -> site.accessor().reads()).forEach(this::add);
  }

  private void add(Site site) {
    Accessor accessor = site.accessor();
    if (!(site.stack().arguments().get(AccessEmitter.ARRAY) instanceof Path array)
        || !(site.stack().arguments().get(AccessEmitter.TX) instanceof Path tx)
        || !tx.steps().isEmpty()
        || !parameters.types().get(tx.parameter()).equals(Names.TX)) {
      return;
    }
    List<String> fields = array.steps().stream().map(BoundArrays::nameOf).toList();
    ClassDesc type = accessor.call().owner().asSymbol();
    // With one local for both, the JIT can keep in a register what the last trip stored.
    var writes = new Key(array.parameter(), fields, tx.parameter(), type, false);
    boolean shares =
        accessor.hasLayout() || (home.variant == Variant.IN_PLACE && entries.containsKey(writes));
    var key = new Key(array.parameter(), fields, tx.parameter(), type, accessor.reads() && !shares);
    var locals = new BoundArray(accessor, home.variant, endSlot, array.isFinal());
    if (!entries.containsKey(key) && locals.endSlot() <= WATCHED_SLOTS) {
      entries.put(key, new Entry(array, tx.parameter(), locals));
      endSlot = locals.endSlot();
    }
    Entry entry = entries.get(key);
    if (entry != null) {
      bySite.put(site, entry.locals());
    }
  }

  /** Null if the access has no binding. */
  @Nullable BoundArray of(Site site) {
    return bySite.get(site);
  }

  /** The last binding may need one slot beyond its own while it is made. */
  int endSlot() {
    return entries.isEmpty() ? endSlot : endSlot + 1;
  }

  /** For a method that binds later on: until then, and on any path around, they go the long way. */
  void emitUnbound(CodeBuilder code) {
    for (int slot = parameters.endSlot(); slot < endSlot; slot++) {
      code.aconst_null().astore(slot);
    }
  }

  void emit(CodeBuilder code) {
    for (Entry entry : entries.values()) {
      Label done = code.newLabel();
      entry.locals().clear(code);
      follow(code, entry.path(), entry.locals().arraySlot(), done);
      entry.locals().bind(code, entry.locals().arraySlot(), parameters.slot(entry.tx()), done);
      code.labelBinding(done);
    }
    // Last, in case the JIT has left a binding as a call.
    all().forEach(array -> array.checkArena(code));
  }

  private Stream<BoundArray> all() {
    return entries.values().stream().map(Entry::locals);
  }

  /** For after a call, past which the JIT forgets. It pays if several accesses gain by it. */
  void checkArenasAgain(CodeBuilder code, List<Site> ahead) {
    List<BoundArray> used = ahead.stream().map(bySite::get).toList();
    all()
        .filter(array -> Collections.frequency(used, array) > 1)
        .forEach(array -> array.checkArena(code));
  }

  /** A null or a failed cast on the way is for the real access to meet, if there is one. */
  private void follow(CodeBuilder code, Path path, int slot, Label blocked) {
    List<Place> steps = path.steps();
    if (path.parameter() == Path.STATIC) {
      home.copyAsIs(code, steps.getFirst());
      steps = steps.subList(1, steps.size());
    } else {
      parameters.load(code, path.parameter());
    }
    code.astore(slot);
    for (Place step : steps) {
      var owner = memberAt(step).owner();
      code.aload(slot).instanceOf(owner).ifeq(blocked).aload(slot).checkcast(owner);
      home.copyAsIs(code, step);
      code.astore(slot);
    }
  }

  private static String nameOf(Place step) {
    MemberRefEntry member = memberAt(step);
    return member.owner().asInternalName() + "." + member.name() + ":" + member.type();
  }

  private static MemberRefEntry memberAt(Place step) {
    return step.instruction() instanceof FieldInstruction field
        ? field.field()
        : ((InvokeInstruction) step.instruction()).method();
  }
}
