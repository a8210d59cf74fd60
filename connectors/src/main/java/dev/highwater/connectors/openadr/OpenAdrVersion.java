package dev.highwater.connectors.openadr;

/** The two versions spoken; 3.1 is not backward compatible. */
public enum OpenAdrVersion {
    V3_0("3.0"),
    V3_1("3.1");

    private final String number;

    OpenAdrVersion(String number) {
        this.number = number;
    }

    /** Reads "3.0" or "3.1", with or without a patch number. */
    public static OpenAdrVersion of(String text) {
        for (OpenAdrVersion version : values()) {
            if (text.equals(version.number) || text.startsWith(version.number + ".")) {
                return version;
            }
        }
        throw new IllegalArgumentException("the OpenADR version is '%s'; it must be 3.0 or 3.1".formatted(text));
    }

    @Override
    public String toString() {
        return number;
    }
}
