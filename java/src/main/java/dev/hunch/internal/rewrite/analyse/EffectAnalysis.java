package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.read.BodyCode;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.Instruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.constant.ConstantDescs;
import java.lang.constant.DirectMethodHandleDesc;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the commonest mistake: a body that changes captured or static state, which would be
 * changed twice, or out of order, if the body ran ahead.
 *
 * <p>It follows the user's own methods and the lambdas made in the body, and knows some of the JDK.
 * Where it cannot see it assumes the best, so it finds mistakes but proves nothing.
 */
public final class EffectAnalysis implements Meaning<Value> {
  private static final int MAX_CALLS = 2000;
  private static final int MAX_DEPTH = 32;

  private static final String REMEDY =
      ", so the loop runs sequentially; keep that state in a Hunch array or a Scratch,"
          + " or change it in tx.onCommit or after tx.irrevocable()";

  private record Context(MethodCode method, List<Value> arguments) {}

  private final ClassFiles files;
  private final Map<Context, Optional<Value>> results = new HashMap<>();

  /** Fields in which an object of the iteration's own keeps something shared. */
  private final Set<String> fieldsToShared = new HashSet<>();

  private int depth;
  private @Nullable String finding;
  private @Nullable Place parallelStream;
  private boolean accessesWithoutTx;

  private EffectAnalysis(ClassFiles files) {
    this.files = files;
  }

  /** The first side effect, with its place and the remedy; empty if none is found. */
  public static Optional<String> firstSideEffect(BodyCode body, ClassFiles files) {
    EffectAnalysis analysis = new EffectAnalysis(files);
    List<Value> arguments =
        padded(
            Collections.nCopies(body.captured(), Value.SHARED),
            body.method().staticType().parameterCount(),
            Value.LOCAL);
    int knownFields;
    do {
      knownFields = analysis.fieldsToShared.size();
      analysis.results.clear();
      var _ = analysis.enter(body.method(), arguments);
    } while (analysis.finding == null && analysis.fieldsToShared.size() > knownFields);
    if (analysis.parallelStream != null && analysis.accessesWithoutTx) {
      analysis.flag(
          analysis.parallelStream
              + " starts a parallel stream, whose threads would read Hunch memory untracked,"
              + " so the loop runs sequentially; use a sequential stream");
    }
    return Optional.ofNullable(analysis.finding);
  }

  @Override
  public Value plain() {
    return Value.LOCAL;
  }

  @Override
  public Value statics() {
    return Value.SHARED;
  }

  @Override
  public Value either(Value one, Value other) {
    return one.or(other);
  }

  @Override
  public Value element(Value array) {
    return array.part();
  }

  @Override
  public Value lambda(Class<?> maker, DirectMethodHandleDesc method, List<Value> captured) {
    return Value.lambda(maker, method, captured);
  }

  @Override
  public void storeElement(Value array, Place place) {
    if (array.isShared()) {
      flag(place + " stores to a captured or static array" + REMEDY);
    }
  }

  @Override
  public void storeField(Value owner, FieldInstruction field, Value stored, Place place) {
    if (owner.isShared()) {
      flag(place + " stores to the captured or static field " + field.name() + REMEDY);
    } else if (stored.isShared()) {
      fieldsToShared.add(keyOf(field));
    }
  }

  @Override
  public Value loadField(Value owner, FieldInstruction field, Place place) {
    return fieldsToShared.contains(keyOf(field)) ? Value.SHARED : owner.part();
  }

  private static String keyOf(FieldInstruction field) {
    return field.owner().asInternalName() + "." + field.name();
  }

  /** A handler round irrevocable() and what follows it is itself after irrevocable(). */
  @Override
  public boolean cannotThrow(Instruction instruction) {
    return instruction instanceof LoadInstruction
        || (instruction instanceof InvokeInstruction call
            && KnownMethods.isIrrevocable(call.owner().asSymbol(), call.name().stringValue()));
  }

  /** What a call returns; empty if the code after it runs only after {@code irrevocable()}. */
  @Override
  public Optional<Value> call(Callee callee, List<Value> arguments, Place place) {
    if (KnownMethods.isIrrevocable(callee.owner(), callee.name())) {
      return Optional.empty();
    }
    Class<?> owner = callee.ownerClass().orElse(null);
    if (owner == null || KnownMethods.isOnCommit(callee)) {
      return Optional.of(Value.LOCAL);
    }
    if (callee.hasReceiver() && !arguments.getFirst().lambdas().isEmpty()) {
      return Optional.of(
          apply(arguments.getFirst(), arguments.subList(1, arguments.size()), place));
    }
    Optional<MethodCode> code = files.resolve(owner, callee.name(), callee.type());
    return code.isPresent()
        ? enter(code.get(), arguments)
        : Optional.of(callUnseen(owner, callee, arguments, place));
  }

  private Optional<Value> enter(MethodCode method, List<Value> arguments) {
    Context context = new Context(method, arguments);
    Optional<Value> known = results.get(context);
    if (known != null) {
      return known;
    }
    // This is also what a recursive call is taken to return.
    Optional<Value> result = Optional.of(Value.LOCAL);
    if (results.size() < MAX_CALLS && depth < MAX_DEPTH && finding == null) {
      results.put(context, result);
      depth++;
      result = new Flow<>(method, this).run(arguments);
      depth--;
      results.put(context, result);
    }
    return result;
  }

  private Value callUnseen(Class<?> owner, Callee callee, List<Value> arguments, Place place) {
    int mutated = KnownMethods.mutatedArgument(owner, callee).orElse(Integer.MAX_VALUE);
    if (mutated == KnownMethods.WORLD
        || (mutated < arguments.size() && arguments.get(mutated).isShared())) {
      flag(place + " calls " + callee + " on captured or static state" + REMEDY);
    }
    if (KnownMethods.goesParallel(owner, callee)) {
      parallelStream = place;
    }
    accessesWithoutTx |= KnownMethods.isAccessWithoutTx(owner, callee);
    // A lambda that is passed along will be called, perhaps on the elements of the receiver.
    boolean onElements = callee.name().equals("forEach");
    List<Value> given = onElements ? List.of(arguments.getFirst().part()) : List.of();
    for (Value argument : arguments) {
      var _ = apply(argument, given, place);
    }
    return KnownMethods.result(owner, callee, arguments);
  }

  private Value apply(Value function, List<Value> given, Place place) {
    Value result = Value.LOCAL;
    for (Value.Lambda lambda : function.lambdas()) {
      Callee callee = Callee.of(lambda);
      List<Value> arguments = new ArrayList<>(lambda.captured());
      if (callee.name().equals(ConstantDescs.INIT_NAME)) {
        arguments.addFirst(Value.LOCAL);
      }
      arguments.addAll(given);
      Optional<Value> returned =
          call(callee, padded(arguments, callee.arity(), Value.LOCAL), place);
      result = result.or(returned.orElse(Value.LOCAL));
    }
    return result;
  }

  private static List<Value> padded(List<Value> values, int size, Value padding) {
    List<Value> all = new ArrayList<>(values.subList(0, Math.min(size, values.size())));
    all.addAll(Collections.nCopies(size - all.size(), padding));
    return all;
  }

  private void flag(String what) {
    if (finding == null) {
      finding = what;
    }
  }
}
