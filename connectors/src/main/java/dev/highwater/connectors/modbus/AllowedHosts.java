package dev.highwater.connectors.modbus;

import dev.highwater.connectors.bridge.ForeignText;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.eclipse.jetty.util.InetAddressSet;

/** Where the bridge may connect. Site files name the hosts, and whoever edits one need not own this network. */
public final class AllowedHosts {
    private static final Pattern NAME = Pattern.compile("(?=.*[a-zA-Z])[\\w.-]+");
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    private static final Pattern NETWORK =
            Pattern.compile("((" + OCTET + "\\.){3}" + OCTET + "|\\p{XDigit}*:[\\p{XDigit}:]+)(/\\d{1,3})?");

    private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final InetAddressSet networks = new InetAddressSet();

    /** Allows these names, addresses and networks; with none, loopback. */
    public AllowedHosts(List<String> entries) {
        for (String entry : entries.isEmpty() ? List.of("127.0.0.0/8", "::1") : entries) {
            add(entry.strip());
        }
    }

    private void add(String entry) {
        String problem =
                "--modbus-allowed-hosts has '%s'; write a name, an address, or a network such as 192.168.1.0/24"
                        .formatted(ForeignText.line(entry));
        if (NAME.matcher(entry).matches()) {
            names.add(entry);
        } else if (NETWORK.matcher(entry).matches()) {
            try {
                networks.add(entry);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(problem, e);
            }
        } else {
            throw new IllegalArgumentException(problem);
        }
    }

    /** The address to connect to. The caller must not look the name up again, since the answer may change. */
    InetAddress resolve(String host) throws IOException {
        for (InetAddress address : InetAddress.getAllByName(host)) {
            if (names.contains(host) || networks.test(address)) {
                return address;
            }
        }
        throw new IOException("Highwater may not connect to this host; add it to --modbus-allowed-hosts");
    }
}
