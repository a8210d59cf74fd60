package dev.highwater.inputs.data;

/** Sets one row aside. Its message ends the phrase "3 rows with ...". */
final class BadRow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String cell;
    private final boolean wrong;

    private BadRow(String reason, String cell, boolean wrong) {
        super(reason, null, false, false);
        this.cell = cell;
        this.wrong = wrong;
    }

    /** A row that says nothing, or nothing new. A sound file may have many. */
    static BadRow idle(String reason) {
        return new BadRow(reason, "", false);
    }

    /** A row that cannot be right. Many of them mean that the file is being misread. */
    static BadRow wrong(String reason, String cell) {
        return new BadRow(reason, cell, true);
    }

    String reason() {
        return String.valueOf(getMessage());
    }

    String cell() {
        return cell;
    }

    boolean isWrong() {
        return wrong;
    }
}
