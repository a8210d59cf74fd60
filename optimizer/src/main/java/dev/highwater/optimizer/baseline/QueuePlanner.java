package dev.highwater.optimizer.baseline;

import dev.highwater.optimizer.plan.Car;
import dev.highwater.optimizer.plan.Planner;
import dev.highwater.optimizer.plan.Problem;
import dev.highwater.optimizer.plan.Proposal;
import dev.highwater.optimizer.state.Hours;
import dev.highwater.optimizer.state.Order;
import java.time.Instant;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** Lines the cars up, and has the allocator give each in turn all that it can take. */
public final class QueuePlanner implements Planner {
    /** The lower, the sooner a car is served. */
    private final ToDoubleBiFunction<Car, Instant> place;

    private QueuePlanner(ToDoubleBiFunction<Car, Instant> place) {
        this.place = place;
    }

    public static QueuePlanner firstComeFirstServed() {
        return new QueuePlanner((car, now) -> Hours.between(now, car.session().arrival()));
    }

    public static QueuePlanner earliestDeadlineFirst() {
        return new QueuePlanner((car, now) -> car.belief().medianStayHours());
    }

    /** Laxity is how long a car could wait and still fill up. */
    public static QueuePlanner leastLaxityFirst() {
        return new QueuePlanner(
                (car, now) -> car.belief().medianStayHours() - car.belief().meanNeedKwh() / car.maxKw());
    }

    @Override
    public Proposal plan(Problem problem) {
        List<Order> orders = problem.cars().stream()
                .map(car -> car.order(car.maxKw(), -place.applyAsDouble(car, problem.now()), true))
                .toList();
        return new Proposal(orders, null, List.of(), List.of(), null);
    }
}
