package dev.highwater.optimizer.lp;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import com.google.ortools.linearsolver.MPVariableProto;
import java.util.ArrayList;
import java.util.List;

/**
 * A linear program to maximise with GLOP. It crosses into native code once, as one message, so no native memory is
 * left to free; and it is always solved cold, so the answer depends on nothing but the program.
 */
public final class LinearProgram {
    public static final double UNBOUNDED = Double.POSITIVE_INFINITY;

    /** Presolve costs more than it saves below about this many columns. */
    private static final int SMALL = 20_000;

    static {
        Loader.loadNativeLibraries();
    }

    private final List<MPVariableProto.Builder> variables = new ArrayList<>();
    private final List<MPConstraintProto.Builder> rows = new ArrayList<>();

    /** A new column from {@code least} to {@code most} that earns {@code gain} a unit; returns its index. */
    public int variable(double least, double most, double gain) {
        variables.add(MPVariableProto.newBuilder()
                .setLowerBound(least)
                .setUpperBound(Math.max(least, most))
                .setObjectiveCoefficient(gain));
        return variables.size() - 1;
    }

    public void addGain(int variable, double gain) {
        MPVariableProto.Builder column = variables.get(variable);
        column.setObjectiveCoefficient(column.getObjectiveCoefficient() + gain);
    }

    /** A new, empty row whose sum lies from {@code least} to {@code most}; returns its index. */
    public int row(double least, double most) {
        rows.add(MPConstraintProto.newBuilder().setLowerBound(least).setUpperBound(most));
        return rows.size() - 1;
    }

    public int rowAtMost(double most) {
        return row(-UNBOUNDED, most);
    }

    /** Puts a variable into a row, once. */
    public void set(int row, int variable, double coefficient) {
        rows.get(row).addVarIndex(variable).addCoefficient(coefficient);
    }

    /** Throws {@link IllegalStateException} when there is no optimum. */
    public Solution maximise() {
        MPModelProto.Builder model = MPModelProto.newBuilder().setMaximize(true);
        variables.forEach(model::addVariable);
        rows.forEach(model::addConstraint);
        // The limit counts work, not seconds, so that a slow machine gives the same answer.
        String parameters = variables.size() < SMALL
                ? "use_preprocessing:false use_dual_simplex:true max_deterministic_time:20"
                : "use_dual_simplex:true";
        MPSolutionResponse response = MPSolver.solveWithProto(MPModelRequest.newBuilder()
                .setModel(model)
                .setSolverType(MPModelRequest.SolverType.GLOP_LINEAR_PROGRAMMING)
                .setSolverSpecificParameters(parameters)
                .build());
        if (response.getStatus() != MPSolverResponseStatus.MPSOLVER_OPTIMAL) {
            throw new IllegalStateException("the solver ended with %s %s"
                    .formatted(response.getStatus(), response.getStatusStr())
                    .strip());
        }
        return new Solution(response);
    }
}
