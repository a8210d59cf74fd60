package dev.highwater.optimizer.lp;

import com.google.ortools.linearsolver.MPSolutionResponse;

/** The optimum of a {@link LinearProgram}. */
public final class Solution {
    private final MPSolutionResponse response;

    Solution(MPSolutionResponse response) {
        this.response = response;
    }

    public double objective() {
        return response.getObjectiveValue();
    }

    public double value(int variable) {
        return response.getVariableValue(variable);
    }

    /** What one more unit of room in a row would earn. */
    public double dual(int row) {
        return response.getDualValue(row);
    }
}
