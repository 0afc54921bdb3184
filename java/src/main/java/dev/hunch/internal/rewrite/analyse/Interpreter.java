package dev.hunch.internal.rewrite.analyse;

import static java.lang.classfile.TypeKind.INT;
import static java.lang.classfile.TypeKind.REFERENCE;

import dev.hunch.internal.rewrite.analyse.Arithmetic.Comparison;
import dev.hunch.internal.rewrite.footprint.Counter;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.MethodCode;
import dev.hunch.internal.rewrite.read.Place;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.ArrayLoadInstruction;
import java.lang.classfile.instruction.ArrayStoreInstruction;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.ConvertInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.IncrementInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.LookupSwitchInstruction;
import java.lang.classfile.instruction.NewMultiArrayInstruction;
import java.lang.classfile.instruction.NewObjectInstruction;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.classfile.instruction.ReturnInstruction;
import java.lang.classfile.instruction.StackInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.classfile.instruction.TableSwitchInstruction;
import java.lang.classfile.instruction.TypeCheckInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs one method on symbolic values, with one list of arguments, along every path.
 *
 * <p>A scan visits each instruction once. At the start of a loop, every integer that the loop
 * changes becomes a {@link Counter}, so numbers need only one scan. The scan is repeated while a
 * loop carries new references to its next trip.
 */
final class Interpreter {
  private final Trace trace;
  private final Analysis analysis;
  private final Heap heap;
  private final MethodCode method;
  private final ControlFlow flow;
  private final Map<Integer, State> arrivals = new HashMap<>();
  private final Map<Integer, InnerLoop> loops = new HashMap<>();
  private boolean scanAgain;

  Interpreter(Analysis analysis, Trace trace, ControlFlow flow) {
    this.trace = trace;
    this.analysis = analysis;
    this.heap = analysis.heap;
    this.method = trace.method;
    this.flow = flow;
    for (Map.Entry<Integer, Map<Integer, TypeKind>> loop : flow.loops.entrySet()) {
      loops.put(loop.getKey(), new InnerLoop(new Place(method, loop.getKey()), loop.getValue()));
    }
  }

  void run(List<Value> arguments) throws Declined {
    do {
      scanAgain = false;
      trace.restart();
      arrivals.put(0, State.atEntry(method, arguments));
      for (int position : flow.order) {
        State state = arrivals.remove(position);
        if (state != null) {
          visit(position, state);
        }
      }
    } while (scanAgain);
    for (InnerLoop loop : loops.values()) {
      loop.describeIn(trace.found);
    }
    Value result = trace.result;
    if (result != null && result.term().hasCounter() && !loops.isEmpty()) {
      // Two calls may share this result, but a counter must stand for a single value.
      trace.result = new Value(Range.ANY_LONG, result.sources());
    }
  }

  private void visit(int position, State state) throws Declined {
    analysis.countStep();
    trace.reached.set(position);
    InnerLoop loop = loops.get(position);
    if (loop != null) {
      loop.enter(state);
    }
    for (int handler : flow.handlersOf(position)) {
      new Site(new Step(new Place(method, position)), trace.found).allocates("catches exceptions");
      reach(position, handler, state.inHandler(heap.caught()));
    }
    if (!(method.elements().get(position) instanceof Instruction instruction)
        || execute(instruction, state, position)) {
      reach(position, position + 1, state);
    }
  }

  private void reach(int from, int to, State state) throws Declined {
    if (flow.goesBack(from, to)) {
      scanAgain |= Objects.requireNonNull(loops.get(to)).takeBackEdge(state);
    } else {
      State earlier = arrivals.putIfAbsent(to, state);
      if (earlier != null) {
        earlier.merge(state);
      }
    }
  }

  /** Returns whether the next instruction can follow. */
  private boolean execute(Instruction instruction, State state, int position) throws Declined {
    Site site = new Site(new Step(new Place(method, position)), trace.found);
    if (instruction instanceof LoadInstruction load) {
      state.push(load.typeKind(), state.locals[load.slot()]);
    } else if (instruction instanceof StoreInstruction store) {
      state.locals[store.slot()] = state.pop(store.typeKind());
    } else if (instruction instanceof IncrementInstruction step) {
      Term before = state.locals[step.slot()].term();
      state.locals[step.slot()] =
          Value.of(Term.of(Operator.ADD, false, before, Term.of(step.constant())));
    } else if (instruction instanceof StackInstruction shuffle) {
      state.shuffle(shuffle.opcode());
    } else if (instruction instanceof ConvertInstruction conversion) {
      Arithmetic.convert(conversion, state);
    } else if (instruction.opcode() == Opcode.ARRAYLENGTH) {
      state.push(INT, heap.lengthOf(state.pop(REFERENCE), site));
    } else if (instruction instanceof OperatorInstruction operator) {
      if (!comparesLongsForBranch(position)) {
        Arithmetic.operate(operator, state, site);
      }
    } else if (instruction instanceof BranchInstruction branch) {
      return branch(branch, state, position);
    } else if (instruction instanceof TableSwitchInstruction
        || instruction instanceof LookupSwitchInstruction) {
      state.pop(INT);
      for (int target : method.jumpsFrom(position)) {
        reach(position, target, state.copy());
      }
      return false;
    } else if (instruction instanceof ReturnInstruction exit) {
      trace.result = Value.either(trace.result, state.pop(exit.typeKind()));
      return false;
    } else {
      trace.steps.put(position, site.step());
      return executeOnObjects(instruction, state, site);
    }
    return true;
  }

  private boolean executeOnObjects(Instruction instruction, State state, Site site)
      throws Declined {
    switch (instruction.opcode().kind()) {
      case CONSTANT -> {
        var constant = (ConstantInstruction) instruction;
        return push(state, constant.typeKind(), valueOf(constant, site));
      }
      case ARRAY_LOAD -> {
        TypeKind kind = ((ArrayLoadInstruction) instruction).typeKind();
        Term index = state.pop(INT).term();
        Value array = state.pop(REFERENCE);
        state.push(kind, heap.loadElement(array, index, kind, site));
        assumeInBounds(index, array, state);
      }
      case ARRAY_STORE -> {
        TypeKind kind = ((ArrayStoreInstruction) instruction).typeKind();
        Value stored = state.pop(kind);
        Term index = state.pop(INT).term();
        Value array = state.pop(REFERENCE);
        heap.storeElements(array, CellRange.at(index), kind, stored, site);
        assumeInBounds(index, array, state);
      }
      case FIELD_ACCESS -> {
        return accessField((FieldInstruction) instruction, state, site);
      }
      case INVOKE -> {
        return invoke((InvokeInstruction) instruction, state, site);
      }
      case INVOKE_DYNAMIC -> {
        var dynamic = (InvokeDynamicInstruction) instruction;
        List<Value> operands = state.popAll(dynamic.typeSymbol().parameterList());
        TypeKind kind = TypeKind.from(dynamic.typeSymbol().returnType());
        return push(state, kind, analysis.calls.link(dynamic, method.owner(), operands, site));
      }
      case NEW_OBJECT -> {
        Class<?> type = load(((NewObjectInstruction) instruction).className().asSymbol());
        if (analysis.files.resolve(type, "finalize", ConstantDescs.MTD_void).isPresent()) {
          return push(state, REFERENCE, site.barrier("makes an object that has a finalizer"));
        }
        return analysis.isInitialised(type, site) && push(state, REFERENCE, heap.make(type, site));
      }
      case NEW_PRIMITIVE_ARRAY, NEW_REF_ARRAY, NEW_MULTI_ARRAY -> {
        int levels = instruction instanceof NewMultiArrayInstruction many ? many.dimensions() : 1;
        for (int level = 0; level < levels; level++) {
          state.pop(INT);
        }
        Value array = heap.makeArray(Value.NONE, site);
        state.push(REFERENCE, levels == 1 ? array : heap.makeArray(array, site));
      }
      case TYPE_CHECK -> checkType((TypeCheckInstruction) instruction, state, site);
      case THROW_EXCEPTION -> {
        heap.raise(state.pop(REFERENCE), site);
        return false;
      }
      case NOP -> {}
      case MONITOR -> {
        return push(state, TypeKind.VOID, site.barrier("takes a lock"));
      }
      default ->
          throw new Declined("the class file of " + method.owner().getName() + " is too old");
    }
    return true;
  }

  private static boolean push(State state, TypeKind kind, @Nullable Value value) {
    if (value != null) {
      state.push(kind, value);
    }
    return value != null;
  }

  private @Nullable Value valueOf(ConstantInstruction instruction, Site site) throws Declined {
    Object constant = instruction.constantValue();
    if (constant instanceof Number number) {
      boolean whole = constant instanceof Integer || constant instanceof Long;
      return whole ? Value.of(Term.of(number.longValue())) : Value.NONE;
    }
    if (instruction.opcode() == Opcode.ACONST_NULL) {
      return Value.NULL;
    }
    if (constant instanceof ClassDesc type) {
      var _ = load(type);
    }
    return constant instanceof String || constant instanceof ClassDesc
        ? Value.IMMUTABLE
        : site.barrier("loads a computed constant");
  }

  private boolean comparesLongsForBranch(int position) {
    return method.elements().get(position) instanceof Instruction comparison
        && comparison.opcode() == Opcode.LCMP
        && method.elements().get(position + 1) instanceof BranchInstruction branch
        && branch.opcode().bytecode() <= Opcode.IFLE.bytecode();
  }

  private boolean branch(BranchInstruction branch, State state, int position) throws Declined {
    int target = method.positionOf(branch.target());
    if (branch.opcode() == Opcode.GOTO || branch.opcode() == Opcode.GOTO_W) {
      reach(position, target, state);
      return false;
    }
    Comparison jumps = Comparison.of(branch, comparesLongsForBranch(position - 1), state);
    if (!jumps.isFalse()) {
      State taken = state.copy();
      jumps.assumeIn(taken);
      reach(position, target, taken);
    }
    jumps.negated().assumeIn(state);
    return !jumps.negated().isFalse();
  }

  /**
   * After an access, its index is known to be in bounds. That limits a loop which steps the index.
   */
  private static void assumeInBounds(Term index, Value memory, State state) {
    Path path = memory.onlyPath();
    if (path != null && !path.equals(Path.ANYWHERE) && index.untested() instanceof Counter) {
      state.narrow(index, Operator.AT_MOST, new Term.Input(path, true).minus(Range.ONE));
      state.narrow(index, Operator.AT_LEAST, Range.ZERO);
    }
  }

  private boolean accessField(FieldInstruction access, State state, Site site) throws Declined {
    Field field = method.anyFieldOf(access);
    if (field == null) {
      throw new Declined("the field at " + site.where() + " cannot be found");
    }
    TypeKind kind = TypeKind.from(access.typeSymbol());
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    boolean stores = access.opcode() == Opcode.PUTFIELD || access.opcode() == Opcode.PUTSTATIC;
    if (isStatic && !analysis.isInitialised(field.getDeclaringClass(), site)) {
      return false;
    }
    // ECJ keeps the table of a switch on an enum in such a field, and fills it on first use.
    boolean isTable = field.isSynthetic() && field.getName().startsWith("$SWITCH_TABLE$");
    if (Modifier.isVolatile(field.getModifiers()) && !isTable) {
      return push(state, kind, site.barrier("uses the volatile field " + field.getName()));
    }
    Value stored = state.pop(stores ? kind : TypeKind.VOID);
    Value owner = isStatic ? Value.at(Path.STATICS) : state.pop(REFERENCE);
    if (stores) {
      heap.storeField(owner, field, stored, site);
    } else {
      state.push(kind, heap.loadField(owner, field, field.getName(), site));
    }
    return true;
  }

  private boolean invoke(InvokeInstruction invoke, State state, Site site) throws Declined {
    MethodTypeDesc type = invoke.typeSymbol();
    List<Value> arguments = state.popAll(type.parameterList());
    if (invoke.opcode() != Opcode.INVOKESTATIC) {
      arguments.addFirst(state.pop(REFERENCE));
    }
    int position = Objects.requireNonNull(site.place()).position();
    Class<?> owner = load(invoke.owner().asSymbol());
    var call = new Invocation(site, owner, invoke.name().stringValue(), type, arguments);
    Value returned = analysis.calls.invoke(call, invoke.opcode() == Opcode.INVOKESPECIAL);
    if (call.name().equals("next")
        && method.elements().get(position - 1) instanceof LoadInstruction load
        && call.arguments().size() == 1) {
      InnerLoop.noteAdvance(state, load.slot());
    }
    if (analysis.throughViews && ViewCalls.polls(call)) {
      InnerLoop.noteAdvance(state, state.locals.length - 1);
    }
    if (SegmentCalls.isAccess(call)) {
      assumeInBounds(call.term(1), call.receiver(), state);
    }
    return push(state, call.resultKind(), returned);
  }

  private void checkType(TypeCheckInstruction check, State state, Site site) throws Declined {
    Value checked = state.pop(REFERENCE);
    Class<?> type = load(check.type().asSymbol());
    if (check.opcode() == Opcode.INSTANCEOF) {
      state.push(INT, Value.any(TypeKind.BOOLEAN));
    } else {
      state.push(REFERENCE, heap.cast(checked, type, site));
    }
  }

  private Class<?> load(ClassDesc name) throws Declined {
    return Analysis.load(method.owner(), name);
  }
}
