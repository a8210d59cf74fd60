package dev.highwater.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/**
 * While open, turns Ctrl-C and SIGTERM into a request to stop, so that a command ends by its normal path and with its
 * own exit status. A second signal ends the process at once.
 */
public final class StopSignal implements AutoCloseable {
    private final CompletableFuture<Void> requested = new CompletableFuture<>();
    private final AtomicReference<Long> firstSignalNanos = new AtomicReference<>();
    private final Map<String, Object> earlierHandlers = new HashMap<>();

    // sun.misc.Signal is the JDK's supported way, but naming it draws a compiler warning that cannot be suppressed.
    public StopSignal() {
        try {
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo((Runnable) this::onSignal);
            Object handler = MethodHandleProxies.asInterfaceInstance(
                    handlerType, MethodHandles.dropArguments(run, 0, Object.class));
            for (String name : List.of("INT", "TERM")) {
                earlierHandlers.put(name, install(name, handler));
            }
        } catch (InvocationTargetException e) {
            // Under -Xrs the JVM keeps its hands off signals, and so must we.
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java runtime lacks the module jdk.unsupported", e);
        }
    }

    public void request() {
        requested.complete(null);
    }

    public boolean isRequested() {
        return requested.isDone();
    }

    /** Returns once a stop is requested. An interrupt is such a request. */
    public void await() {
        awaitOr(requested);
    }

    /** Returns once a stop is requested, or {@code work} has ended in any way. */
    public void awaitOr(CompletableFuture<?> work) {
        try {
            CompletableFuture.anyOf(requested, work).get();
        } catch (InterruptedException e) {
            request();
        } catch (ExecutionException e) {
            // The caller has the work, and with it the failure.
        }
    }

    @Override
    public void close() {
        try {
            for (Map.Entry<String, Object> earlier : earlierHandlers.entrySet()) {
                install(earlier.getKey(), earlier.getValue());
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot restore the signal handlers", e);
        }
    }

    private void onSignal() {
        long now = System.nanoTime();
        Long first = firstSignalNanos.compareAndExchange(null, now);
        // A wrapper such as timeout(1) sends its one signal twice: to us, and to our process group.
        if (first != null && now - first > TimeUnit.SECONDS.toNanos(1)) {
            Runtime.getRuntime().halt(130);
        }
        request();
    }

    private static Object install(String name, Object handler) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        Method handle = signal.getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"));
        return handle.invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    }
}
