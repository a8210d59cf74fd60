package dev.highwater.http;

/** Thrown by a route to refuse a request. {@link Problems} turns it into an RFC 9457 document. */
public final class Problem extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String detail;

    /** The detail goes to the caller: it says what is wrong and what would be right. */
    public Problem(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
        this.detail = detail;
    }

    public static Problem unknownSite(String siteId) {
        return new Problem(404, "There is no site '%s'. GET /api/v1/sites lists the sites.".formatted(siteId));
    }

    public int status() {
        return status;
    }

    public String detail() {
        return detail;
    }
}
