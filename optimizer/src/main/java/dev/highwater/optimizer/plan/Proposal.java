package dev.highwater.optimizer.plan;

import dev.highwater.optimizer.output.LoadStep;
import dev.highwater.optimizer.state.MarkOutlook;
import dev.highwater.optimizer.state.Order;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A planner's answer.
 *
 * @param orders one for each car of the problem
 * @param markKw the mean load at the meter that the running demand window is to stay under; null for none
 * @param notes rules that had to be relaxed, in plain words
 * @param outlook a newly learned outlook to keep for later plans
 */
public record Proposal(
        List<Order> orders,
        @Nullable Double markKw,
        List<LoadStep> steps,
        List<String> notes,
        @Nullable MarkOutlook outlook) {}
