FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip=true --projects cli --also-make package
WORKDIR /unpacked
RUN jar --extract --file /source/cli/target/highwater-*.zip \
    && mv highwater-* highwater \
    && chmod 755 highwater/bin/highwater \
    && rm highwater/lib/ortools-darwin-* highwater/lib/ortools-win32-*

# Not Alpine: the solver's native library needs glibc.
FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --home-dir /data highwater \
    && install --directory --owner highwater --group highwater /data
COPY --from=build /unpacked/highwater /opt/highwater
RUN ln -s /opt/highwater/bin/highwater /usr/local/bin/highwater
USER 10001:10001
WORKDIR /data
VOLUME /data

ENV HIGHWATER_DATA=/data
ENV HIGHWATER_BIND=0.0.0.0
# The rest of the memory is for RocksDB and the solver, which live outside the heap.
ENV JAVA_OPTS=-XX:MaxRAMPercentage=50
EXPOSE 8080 9000

HEALTHCHECK --interval=10s --start-period=90s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${HIGHWATER_HTTP_PORT:-8080} && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200'"]
ENTRYPOINT ["/opt/highwater/bin/highwater"]
CMD ["run"]
