package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.report.Limits;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.Evaluator;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.footprint.Members;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Forget;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Initialisation;
import dev.hunch.internal.rewrite.read.MethodCode;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.lang.reflect.AccessFlag;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the footprint of one body, in passes over its code until the findings stop changing. For
 * one thread, and one use.
 */
public final class Analysis {
  // A body that reaches far into a library is not worth the time.
  private static final int MAX_STEPS = 400_000;
  private static final int MAX_DEPTH = 48;

  final ClassFiles files;
  final BodyKind kind;

  /** Whether the body is not rewritten, so that only its accessors' views track its accesses. */
  final boolean throughViews;

  final Heap heap;
  final Calls calls;

  /** How many calls of {@code inOrder} enclose the code that is being followed. */
  int forks;

  private record Context(MethodCode method, List<Value> arguments) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Context that
          && method.equals(that.method)
          && arguments.equals(that.arguments);
    }

    @Override
    public int hashCode() {
      return Objects.hash(method, arguments);
    }
  }

  private final Map<MethodCode, ControlFlow> flows = new HashMap<>();

  /** The traces of the current pass, finished or still being interpreted. */
  private final Map<Context, Trace> traces = new HashMap<>();

  private final Deque<Context> running = new ArrayDeque<>();

  /**
   * For each method being interpreted, the value of {@link #forks} when its innermost call began.
   */
  private final Map<MethodCode, Integer> forksOnEntry = new HashMap<>();

  /**
   * What each recursive call is assumed to return. It is widened in each pass until it is right.
   */
  private final Map<Context, @Nullable Value> assumed = new HashMap<>();

  private final Object body;
  private final @Nullable Object items;
  private final Evaluator sampler;
  private boolean assumedTooLittle;
  private int steps;

  private Analysis(
      Object body,
      @Nullable Object items,
      BodyKind kind,
      ClassFiles files,
      Set<Target> changing,
      boolean throughViews) {
    this.throughViews = throughViews;
    this.files = files;
    this.kind = kind;
    this.body = body;
    this.items = items;
    this.heap = new Heap(/* mayWriteShared= */ !throughViews, changing);
    this.sampler = new Evaluator(heap.links, /* mayReplaceElements= */ true);
    this.calls = new Calls(this);
  }

  /**
   * Analyses a body. Its objects, which another thread may be changing, serve only to resolve
   * virtual calls. The footprint's guards record the classes that were seen.
   *
   * @param items the array of a loop over items
   * @param changing the targets, {@linkplain Target#withAnyIndex with any index}, that the loop may
   *     write and then read. The values of all other targets are assumed not to change, which a
   *     later check must confirm.
   */
  public static Findings of(
      Object body, @Nullable Object items, BodyKind kind, ClassFiles files, Set<Target> changing)
      throws Declined {
    return new Analysis(body, items, kind, files, changing, false).run();
  }

  /** Analyses a body that runs through views. A shared write without an accessor is a barrier. */
  public static Findings throughViews(Object body, BodyKind kind, ClassFiles files)
      throws Declined {
    return new Analysis(body, null, kind, files, Set.of(), true).run();
  }

  private Findings run() throws Declined {
    Footprint found;
    Step call;
    Value result;
    do {
      found = new Footprint();
      call = new Step(null);
      traces.clear();
      assumedTooLittle = false;
      sampler.begin(body, items, 0, 1);
      result = calls.invoke(callOfBody(new Site(call, found)), false);
    } while (heap.hasChanged() || assumedTooLittle);
    // The callees of a recursive call are not yet in the footprint, so every trace is added.
    for (Trace trace : call.reachedTraces()) {
      found.add(trace.found);
    }
    found.merge();
    found.throughViews = throughViews;
    found.links.addAll(heap.links);
    String obstacle = heap.checkPublished(found);
    return new Findings(found, call, obstacle == null && result == null ? found.barrier : obstacle);
  }

  private Invocation callOfBody(Site site) {
    List<Value> arguments = new ArrayList<>(List.of(Value.at(Path.BODY)));
    if (kind.hasTx) {
      arguments.add(Value.TX);
    }
    MethodTypeDesc type = MethodTypeDesc.ofDescriptor(kind.descriptor);
    if (kind == BodyKind.EACH_ITEM) {
      Value array = Value.at(Path.ITEMS);
      arguments.add(heap.loadElement(array, Term.Index.OF_LOOP, TypeKind.REFERENCE, site));
    } else if (arguments.size() <= type.parameterCount()) {
      // Memory that views track is checked as a whole, so the index does not matter.

      arguments.add(throughViews ? Value.NONE : Value.of(Term.Index.OF_LOOP));
    }
    return new Invocation(site, Object.class, "run", type, arguments);
  }

  /** Follows a call of the user's code, and returns its result; null if it never returns. */
  @Nullable Value enter(MethodCode method, List<Value> arguments, Site site) throws Declined {
    if (method.has(AccessFlag.SYNCHRONIZED)) {
      return site.barrier("calls " + method.name() + ", which is synchronized");
    }
    if (!isInitialised(method.owner(), site)) {
      return null;
    }
    List<Value> given = new ArrayList<>(arguments);
    if (isRunning(method)) {
      noteRecursion(method, site);
      for (int i = 0; i < given.size(); i++) {
        given.set(i, given.get(i).without(Forget.ALL));
      }
    }
    if (method.name().equals(ConstantDescs.INIT_NAME)) {
      given.set(0, given.getFirst().underConstruction());
    }
    Context context = new Context(method, given);
    Trace callee = traces.get(context);
    if (callee == null) {
      callee = interpret(context);
    }
    site.calls(Step.Effect.CODE, callee);
    if (running.contains(context)) {
      assumed.putIfAbsent(context, null);
      return assumed.get(context);
    }
    if (site.isCopied()) {
      site.found().add(callee.found);
    } else {
      site.found().addUncopied(callee.found);
    }
    return callee.result;
  }

  private void noteRecursion(MethodCode method, Site site) {
    site.found().recurses = true;
    site.mayThrow();
    // Each inOrder polls, so a recursion through one can be stopped.
    if (forksOnEntry.getOrDefault(method, forks) == forks) {
      var recursion = new Footprint.Loop(List.of(), site.where() + " has a recursion");
      site.found().loops.add(recursion);
      if (!site.isCopied()) {
        site.found().uncopiedLoops.add(recursion);
      }
    }
  }

  private boolean isRunning(MethodCode method) {
    for (Context context : running) {
      if (context.method().equals(method)) {
        return true;
      }
    }
    return false;
  }

  private Trace interpret(Context context) throws Declined {
    MethodCode method = context.method();
    if (running.size() == MAX_DEPTH) {
      throw new Declined("its calls are nested too deeply to analyse, at " + method.place(0));
    }
    ControlFlow flow = flows.get(method);
    if (flow == null) {
      flow = new ControlFlow(method);
      flows.put(method, flow);
    }
    Trace trace = new Trace(method);
    traces.put(context, trace);
    running.push(context);
    int outer = forksOnEntry.getOrDefault(method, forks);
    forksOnEntry.put(method, forks);
    new Interpreter(this, trace, flow).run(context.arguments());
    forksOnEntry.put(method, outer);
    running.pop();
    if (trace.result != null && assumed.containsKey(context)) {
      Value before = assumed.get(context);
      Value after = Value.either(before, trace.result.without(Forget.ALL));
      assumedTooLittle |= !Objects.equals(before, after);
      assumed.put(context, after);
    }
    return trace;
  }

  void countStep() throws Declined {
    if (++steps > MAX_STEPS) {
      throw new Declined("it reaches too much code to analyse");
    }
  }

  /** Only the caller may run a static initialiser, so a class that may need one is a barrier. */
  boolean isInitialised(Class<?> type, Site site) {
    for (Class<?> needed : files.initialisersOf(type)) {
      if (!Initialisation.isDone(needed)) {
        site.found().awaited.add(needed);
        site.barrier("needs " + needed.getName() + ", whose static initialiser has not finished");
        return false;
      }
    }
    return true;
  }

  /**
   * Returns one object of each subclass of {@code type} that a path currently leads to, and adds a
   * guard that restricts later calls to those classes.
   */
  Collection<Object> sample(Path path, Class<?> type, Site site) throws Declined {
    if (path.equals(Path.ANYWHERE)) {
      heap.relyOnLinks();
    }
    Map<Class<?>, Object> byClass = new LinkedHashMap<>();
    Members members = sampler.membersOf(path.without(Forget.ALL));
    for (int member = 0; member < members.size(); member++) {
      Object object = members.get(member);
      if (type.isInstance(object)) {
        byClass.putIfAbsent(object.getClass(), object);
      }
    }
    String failure = sampler.failure();
    if (Limits.CHANGING.equals(failure)) {
      throw new ConcurrentModificationException(failure);
    }
    if (failure != null) {
      throw new Declined(failure);
    }
    site.found().guards.add(new Footprint.Guard(path, type, Set.copyOf(byClass.keySet())));
    site.use(Value.at(path), type);
    return byClass.values();
  }

  static Class<?> load(Class<?> from, ClassDesc name) throws Declined {
    Class<?> type = ClassFiles.load(from, name).orElse(null);
    if (type == null) {
      throw new Declined("the class " + name.displayName() + " cannot be loaded");
    }
    return type;
  }
}
