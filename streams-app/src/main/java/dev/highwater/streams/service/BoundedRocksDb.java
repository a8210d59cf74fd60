package dev.highwater.streams.service;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompactionStyle;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Makes all the stores of a process share one budget of native memory, however many tasks it has. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
    static final String MEGABYTES = "highwater.store.memory.mb";

    private record Budget(Cache cache, WriteBufferManager writeBuffers) {}

    /** Never closed: stores come and go for as long as the process lives. */
    private static final Map<Long, Budget> BUDGETS = new ConcurrentHashMap<>();

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        Budget budget = BUDGETS.computeIfAbsent(Long.parseLong(String.valueOf(configs.get(MEGABYTES))) << 20, bytes -> {
            Cache cache = new LRUCache(bytes);
            // Stores are read only when a site is loaded, so most of the budget goes to writing.
            return new Budget(cache, new WriteBufferManager(bytes * 3 / 4, cache));
        });
        BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(tables.setBlockCache(budget.cache()).setCacheIndexAndFilterBlocks(true));
        options.setWriteBufferManager(budget.writeBuffers());
        options.setWriteBufferSize(8 << 20);
        options.setArenaBlockSize(128 << 10);
        options.setCompactionStyle(CompactionStyle.LEVEL);
        // The manifest and the log would otherwise grow for as long as the store is open.
        options.setMaxManifestFileSize(1 << 20);
        options.setMaxLogFileSize(1 << 20);
        options.setKeepLogFileNum(2);
        options.setManifestPreallocationSize(64 << 10);
    }

    @Override
    public void close(String storeName, Options options) {
        // The budget is shared with the other stores.
    }
}
