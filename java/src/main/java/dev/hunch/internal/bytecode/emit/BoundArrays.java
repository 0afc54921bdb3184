package dev.hunch.internal.bytecode.emit;

import dev.hunch.internal.bytecode.analyse.Origin.Path;
import dev.hunch.internal.bytecode.analyse.Place;
import dev.hunch.internal.bytecode.emit.Expansion.Site;
import dev.hunch.internal.bytecode.read.MethodCode;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.constantpool.MemberRefEntry;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.constant.ClassDesc;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The arrays that a method binds as it starts: those that its parameters and its class's static
 * fields lead to. The JIT moves a check out of a loop only if every trip makes it, so this is what
 * leaves an access under an {@code if} as cheap as any other.
 */
final class BoundArrays {
  private static final int MOST = 24;

  /** Accesses with equal keys share a binding. */
  private record Key(
      int parameter, List<String> fields, int txSlot, ClassDesc type, boolean reads) {}

  private record Entry(Path path, BoundArray locals) {}

  private final CopyClass home;
  private final MethodCode method;
  private final Operands parameters;
  private final int firstSlot;
  private final Map<Key, Entry> entries = new LinkedHashMap<>();
  private final IdentityHashMap<Site, BoundArray> bySite = new IdentityHashMap<>();

  /** None at first. */
  BoundArrays(CopyClass home, MethodCode method, int firstSlot) {
    this.home = home;
    this.method = method;
    this.parameters = new Operands(method.staticType().parameterList(), 0);
    this.firstSlot = firstSlot;
  }

  void add(Site site) {
    Accessor accessor = site.accessor();
    if (accessor.hasLayout()
        || !(site.stack().arguments().get(AccessEmitter.ARRAY) instanceof Path array)
        || !(site.stack().arguments().get(AccessEmitter.TX) instanceof Path tx)
        || !isFixedTx(tx)) {
      return;
    }
    int txSlot = parameters.slot(tx.parameter());
    List<String> fields = array.steps().stream().map(step -> memberAt(step).toString()).toList();
    ClassDesc type = accessor.call().owner().asSymbol();
    var key = new Key(array.parameter(), fields, txSlot, type, accessor.reads());
    if (entries.size() < MOST) {
      var locals = new BoundArray(accessor, home.variant, txSlot, endSlot());
      entries.putIfAbsent(key, new Entry(array, locals));
    }
    Entry entry = entries.get(key);
    if (entry != null) {
      bySite.put(site, entry.locals());
    }
  }

  /** Whether it is a parameter whose slot holds the same {@code Tx} throughout. */
  private boolean isFixedTx(Path tx) {
    return tx.steps().isEmpty()
        && parameters.types().get(tx.parameter()).equals(Names.TX)
        && method.all(StoreInstruction.class).stream()
            .noneMatch(store -> store.slot() == parameters.slot(tx.parameter()));
  }

  /** Null if the access has no binding. */
  @Nullable BoundArray of(Site site) {
    return bySite.get(site);
  }

  int endSlot() {
    return firstSlot + entries.size() * BoundArray.SLOTS;
  }

  /** The parameters must be in their slots. */
  void emit(CodeBuilder code) {
    for (Entry entry : entries.values()) {
      Label done = code.newLabel();
      entry.locals().clear(code);
      follow(code, entry.path(), entry.locals().arraySlot(), done);
      entry.locals().bind(code, done);
      entry.locals().checkArena(code, done);
      code.labelBinding(done);
    }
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

  private static MemberRefEntry memberAt(Place step) {
    return step.instruction() instanceof FieldInstruction field
        ? field.field()
        : ((InvokeInstruction) step.instruction()).method();
  }
}
