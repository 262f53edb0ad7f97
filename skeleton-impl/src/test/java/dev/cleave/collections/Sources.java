package dev.cleave.collections;

import static java.util.Spliterator.DISTINCT;
import static java.util.Spliterator.ORDERED;
import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Named.named;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Collections2;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.ContiguousSet;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ForwardingList;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Maps;
import com.google.common.collect.MinMaxPriorityQueue;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Queues;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import com.google.common.collect.Table;
import com.google.common.collect.TreeBasedTable;
import com.google.common.collect.TreeMultimap;
import com.google.common.collect.TreeMultiset;
import com.google.common.primitives.Ints;
import java.util.AbstractCollection;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.RandomAccess;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Named;

/** Every kind of source, each made from some distinct numbers that are not negative. */
@SuppressWarnings({"JdkObsolete", "IdentityHashMapBoxing"}) // Programs still have them.
final class Sources {
  private Sources() {}

  interface Maker<S> {
    S from(List<Integer> values);
  }

  static Stream<Named<Maker<List<Integer>>>> lists() {
    return Stream.of(
        list("ArrayList", ArrayList::new),
        list("ArrayList.subList", v -> middle(new ArrayList<>(padded(v)))),
        list("LinkedList", LinkedList::new),
        list("LinkedList.subList", v -> middle(new LinkedList<>(padded(v)))),
        list("Vector", Vector::new),
        list("Vector.subList", v -> middle(new Vector<>(padded(v)))),
        list("Stack", v -> v.stream().collect(toCollection(Stack::new))),
        list("CopyOnWriteArrayList", CopyOnWriteArrayList::new),
        list("CopyOnWriteArrayList.subList", v -> middle(new CopyOnWriteArrayList<>(padded(v)))),
        list("Arrays.asList", v -> Arrays.asList(v.toArray(Integer[]::new))),
        list("List.copyOf", List::copyOf),
        list("List.copyOf.subList", v -> middle(List.copyOf(padded(v)))),
        list("Stream.toList", v -> v.stream().toList()),
        list("nCopies", v -> Collections.nCopies(v.size(), 7)),
        list("singletonList", v -> v.size() == 1 ? Collections.singletonList(v.get(0)) : v),
        list("synchronizedList", v -> Collections.synchronizedList(new ArrayList<>(v))),
        list("synchronized linked", v -> Collections.synchronizedList(new LinkedList<>(v))),
        list(
            "synchronized copy-on-write",
            v -> Collections.synchronizedList(new CopyOnWriteArrayList<>(v))),
        list("unmodifiableList", v -> Collections.unmodifiableList(new ArrayList<>(v))),
        list("checkedList", v -> Collections.checkedList(new ArrayList<>(v), Integer.class)),
        list("ImmutableList", ImmutableList::copyOf),
        list("ImmutableList.reverse", v -> ImmutableList.copyOf(v).reverse()),
        list("ImmutableSet.asList", v -> ImmutableSet.copyOf(v).asList()),
        list("Ints.asList", v -> Ints.asList(Ints.toArray(v))),
        list("Lists.reverse", v -> Lists.reverse(new ArrayList<>(v))),
        list("Lists.transform", v -> Lists.transform(v, n -> n)),
        list("Lists.transform linked", v -> Lists.transform(new LinkedList<>(v), n -> n + 1)),
        list("ForwardingList", v -> forwarding(new ArrayList<>(v))),
        list("a multimap's list", Sources::listOfMultimap),
        list("a list with synchronized methods", Locking::new));
  }

  static Stream<Named<Maker<Collection<?>>>> collections() {
    return Streams.concat(
        lists().map(list -> of(list.getName(), list.getPayload()::from)),
        setsAndQueues(),
        viewsOfMaps(),
        guavas());
  }

  private static Stream<Named<Maker<Collection<?>>>> setsAndQueues() {
    return Stream.of(
        of("HashSet", HashSet::new),
        of(
            "HashSet of one bucket",
            v -> v.stream().map(Colliding::new).collect(Collectors.toSet())),
        of("LinkedHashSet", LinkedHashSet::new),
        of("TreeSet", TreeSet::new),
        of("TreeSet.descendingSet", v -> new TreeSet<>(v).descendingSet()),
        of("TreeSet.tailSet", v -> new TreeSet<>(v).tailSet(0)),
        of("Set.copyOf", Set::copyOf),
        of("EnumSet", v -> EnumSet.allOf(Character.UnicodeScript.class)),
        of("CopyOnWriteArraySet", CopyOnWriteArraySet::new),
        of("ConcurrentSkipListSet", ConcurrentSkipListSet::new),
        of("ConcurrentSkipListSet.tailSet", v -> new ConcurrentSkipListSet<>(v).tailSet(0)),
        of("newKeySet", v -> v.stream().collect(toCollection(ConcurrentHashMap::newKeySet))),
        of("synchronizedSet", v -> Collections.synchronizedSet(new HashSet<>(v))),
        of("unmodifiableSortedSet", v -> Collections.unmodifiableSortedSet(new TreeSet<>(v))),
        of("ArrayDeque", ArrayDeque::new),
        of("asLifoQueue", v -> Collections.asLifoQueue(new ArrayDeque<>(v))),
        of("PriorityQueue", PriorityQueue::new),
        of("PriorityBlockingQueue", PriorityBlockingQueue::new),
        of("ArrayBlockingQueue", v -> new ArrayBlockingQueue<>(v.size() + 1, false, v)),
        of("LinkedBlockingQueue", LinkedBlockingQueue::new),
        of("LinkedBlockingDeque", LinkedBlockingDeque::new),
        of("LinkedTransferQueue", LinkedTransferQueue::new),
        of("ConcurrentLinkedQueue", ConcurrentLinkedQueue::new),
        of("ConcurrentLinkedDeque", ConcurrentLinkedDeque::new),
        of("one that only has an iterator", v -> own(v, null)),
        of("a set that splits off its back", v -> own(v, all -> new BackFirst<>(all, DISTINCT))));
  }

  private static Stream<Named<Maker<Collection<?>>>> viewsOfMaps() {
    Map<String, Function<Map<Integer, Integer>, Map<?, ?>>> maps = new LinkedHashMap<>();
    maps.put("HashMap", HashMap::new);
    maps.put("LinkedHashMap", LinkedHashMap::new);
    maps.put("TreeMap", TreeMap::new);
    maps.put("TreeMap.descendingMap", m -> new TreeMap<>(m).descendingMap());
    maps.put("TreeMap.tailMap", m -> new TreeMap<>(m).tailMap(0));
    maps.put("Hashtable", Hashtable::new);
    maps.put("IdentityHashMap", IdentityHashMap::new);
    maps.put("WeakHashMap", WeakHashMap::new); // The test holds its keys.
    maps.put(
        "EnumMap",
        m -> new EnumMap<>(Maps.toMap(EnumSet.allOf(Character.UnicodeScript.class), Enum::name)));
    maps.put("Map.copyOf", Map::copyOf);
    maps.put("ConcurrentHashMap", ConcurrentHashMap::new);
    maps.put("ConcurrentSkipListMap", ConcurrentSkipListMap::new);
    maps.put("its descendingMap", m -> new ConcurrentSkipListMap<>(m).descendingMap());
    maps.put("unmodifiableMap", m -> Collections.unmodifiableMap(new ConcurrentHashMap<>(m)));
    maps.put("synchronizedMap", m -> Collections.synchronizedMap(new HashMap<>(m)));
    maps.put("checkedMap", m -> Collections.checkedMap(m, Integer.class, Integer.class));
    maps.put("ImmutableMap", ImmutableMap::copyOf);
    maps.put("ImmutableSortedMap", ImmutableSortedMap::copyOf);
    maps.put("ImmutableBiMap", ImmutableBiMap::copyOf);
    maps.put("HashBiMap", HashBiMap::create);
    maps.put("MapMaker", m -> filled(new MapMaker().weakKeys().makeMap(), m));
    maps.put("transformValues", m -> Maps.transformValues(new ConcurrentHashMap<>(m), n -> -n));
    maps.put("filterKeys", m -> Maps.filterKeys(new TreeMap<>(m), n -> n >= 0));
    return maps.entrySet().stream()
        .flatMap(
            kind -> {
              Maker<Map<?, ?>> map = v -> kind.getValue().apply(Maps.toMap(v, n -> n + 1));
              return Stream.of(
                  of(kind.getKey() + " keys", v -> map.from(v).keySet()),
                  of(kind.getKey() + " values", v -> map.from(v).values()),
                  of(kind.getKey() + " entries", v -> map.from(v).entrySet()));
            });
  }

  private static Stream<Named<Maker<Collection<?>>>> guavas() {
    return Stream.of(
        of("ImmutableSet", ImmutableSet::copyOf),
        of("ImmutableSortedSet", ImmutableSortedSet::copyOf),
        of("ContiguousSet", v -> ContiguousSet.closedOpen(0, v.size())),
        of("ImmutableMultiset", ImmutableMultiset::copyOf),
        of("HashMultiset", HashMultiset::create),
        of("LinkedHashMultiset", LinkedHashMultiset::create),
        of("TreeMultiset", TreeMultiset::create),
        of("ConcurrentHashMultiset", ConcurrentHashMultiset::create),
        of("MinMaxPriorityQueue", MinMaxPriorityQueue::create),
        of("EvictingQueue", v -> v.stream().collect(toCollection(() -> EvictingQueue.create(99)))),
        of("synchronizedDeque", v -> Queues.synchronizedDeque(new ArrayDeque<>(v))),
        of("Collections2.filter", v -> Collections2.filter(v, n -> n % 9 != 1)),
        of("Collections2.filter linked", v -> Collections2.filter(new LinkedList<>(v), n -> n > 0)),
        of("Collections2.transform", v -> Collections2.transform(new HashSet<>(v), n -> -n)),
        of("Sets.filter", v -> Sets.filter(new TreeSet<>(v), n -> n % 9 != 1)),
        of("Sets.union", v -> Sets.union(new HashSet<>(v), Set.of(-1, -2))),
        of("Sets.difference", v -> Sets.difference(new HashSet<>(v), Set.of(1))),
        of("Sets.cartesianProduct", v -> Sets.cartesianProduct(new HashSet<>(v), Set.of(1))),
        of("Lists.cartesianProduct", v -> Lists.cartesianProduct(v, List.of(1))),
        of("Lists.partition", v -> Lists.partition(v, 1)),
        of("ArrayListMultimap values", v -> filled(ArrayListMultimap.create(), v).values()),
        of("HashMultimap entries", v -> filled(HashMultimap.create(), v).entries()),
        of("LinkedHashMultimap entries", v -> filled(LinkedHashMultimap.create(), v).entries()),
        of("LinkedListMultimap values", v -> filled(LinkedListMultimap.create(), v).values()),
        of("TreeMultimap entries", v -> filled(TreeMultimap.create(), v).entries()),
        of("TreeMultimap keys", v -> filled(TreeMultimap.create(), v).keys()),
        of("ImmutableListMultimap entries", v -> indexed(v).entries()),
        of("HashBasedTable cells", v -> filled(HashBasedTable.create(), v).cellSet()),
        of("TreeBasedTable values", v -> filled(TreeBasedTable.create(), v).values()),
        of(
            "ImmutableTable cells",
            v -> ImmutableTable.copyOf(filled(TreeBasedTable.create(), v)).cellSet()));
  }

  /** Spliterators that are no collection's. Each gives its items in the same order every time. */
  static Stream<Named<Maker<Spliterator<?>>>> spliterators() {
    Map<String, Maker<Stream<?>>> streams = new LinkedHashMap<>();
    streams.put("a list's", List::stream);
    streams.put("map and filter", v -> v.stream().map(n -> -n).filter(n -> n % 3 != 0));
    streams.put("flatMap", v -> v.stream().flatMap(n -> Stream.of(n, n, n).limit(n % 4)));
    streams.put("sorted, skip and limit", v -> v.stream().sorted().skip(1).limit(3000));
    streams.put("concat", v -> Stream.concat(v.stream(), new LinkedList<>(v).stream()));
    streams.put("Guava's concat", v -> Streams.concat(v.stream(), Stream.of(1), v.stream()));
    streams.put("zip", v -> Streams.zip(v.stream(), v.stream(), Integer::sum));
    streams.put("a range", v -> IntStream.range(0, v.size()).boxed());
    streams.put("iterate", v -> Stream.iterate(0, n -> n < v.size(), n -> n + 1));
    streams.put("an iterator's", v -> Streams.stream(v.iterator()).map(identity()));
    streams.put("an ordered iterator's", v -> overIterator(v.iterator()).map(identity()));
    streams.put("a concurrent map's", v -> keysOfConcurrentMap(v).stream().map(identity()));
    streams.put("a text's lines", v -> joined(v).lines());
    streams.put("splitAsStream", v -> Pattern.compile("\n").splitAsStream(joined(v)));
    streams.put("a BitSet's", v -> bits(v).stream().boxed());
    return Stream.concat(
        streams.entrySet().stream()
            .flatMap(
                kind ->
                    Stream.of(
                        bare(kind.getKey(), v -> kind.getValue().from(v).spliterator()),
                        bare(
                            kind.getKey() + ", parallel",
                            v -> kind.getValue().from(v).parallel().spliterator()))),
        Stream.of(
            bare("of ints", v -> Arrays.spliterator(Ints.toArray(v))),
            bare("of an iterator", v -> Spliterators.spliteratorUnknownSize(v.iterator(), 0)),
            bare("one that splits off its back", v -> new BackFirst<>(v, 0))));
  }

  static <T> Stream<T> overIterator(Iterator<T> items) {
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(items, ORDERED), false);
  }

  /** Returns a collection of the program's own, with a spliterator of its own unless null. */
  static <T> Collection<T> own(List<T> values, Function<List<T>, Spliterator<T>> spliterators) {
    return new AbstractCollection<>() {
      @Override
      public Iterator<T> iterator() {
        return values.iterator();
      }

      @Override
      public Spliterator<T> spliterator() {
        return spliterators == null ? super.spliterator() : spliterators.apply(values);
      }

      @Override
      public int size() {
        return values.size();
      }
    };
  }

  private static Named<Maker<List<Integer>>> list(String name, Maker<List<Integer>> maker) {
    return named(name, maker);
  }

  private static Named<Maker<Collection<?>>> of(String name, Maker<Collection<?>> maker) {
    return named(name, maker);
  }

  private static Named<Maker<Spliterator<?>>> bare(String name, Maker<Spliterator<?>> maker) {
    return named(name, maker);
  }

  private static List<Integer> padded(List<Integer> values) {
    return Streams.concat(Stream.of(-1), values.stream(), Stream.of(-1)).toList();
  }

  private static List<Integer> middle(List<Integer> padded) {
    return padded.subList(1, padded.size() - 1);
  }

  private static List<Integer> forwarding(List<Integer> values) {
    return new ForwardingList<>() {
      @Override
      protected List<Integer> delegate() {
        return values;
      }
    };
  }

  private static List<Integer> listOfMultimap(List<Integer> values) {
    List<Integer> list = ArrayListMultimap.<String, Integer>create().get("key");
    list.addAll(values);
    return list;
  }

  private static Set<Integer> keysOfConcurrentMap(List<Integer> values) {
    return values.stream().collect(toCollection(ConcurrentHashMap::newKeySet));
  }

  private static String joined(List<Integer> values) {
    return values.stream().map(n -> n + "\n").collect(Collectors.joining());
  }

  private static BitSet bits(List<Integer> values) {
    BitSet bits = new BitSet();
    values.forEach(bits::set);
    return bits;
  }

  private static ImmutableListMultimap<Integer, Integer> indexed(List<Integer> values) {
    return Multimaps.index(values, n -> n % 5);
  }

  private static Map<?, ?> filled(Map<Integer, Integer> map, Map<Integer, Integer> entries) {
    map.putAll(entries);
    return map;
  }

  private static Multimap<Integer, Integer> filled(
      Multimap<Integer, Integer> map, List<Integer> values) {
    map.putAll(indexed(values));
    return map;
  }

  private static Table<Integer, Integer, Integer> filled(
      Table<Integer, Integer, Integer> table, List<Integer> values) {
    values.forEach(n -> table.put(n % 5, n, n));
    return table;
  }

  private record Colliding(int value) implements Comparable<Colliding> {
    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding that && value == that.value;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    @Override
    public int compareTo(Colliding other) {
      return Integer.compare(value, other.value);
    }
  }

  private static final class Locking extends AbstractList<Integer> implements RandomAccess {
    private final List<Integer> values;

    Locking(List<Integer> values) {
      this.values = new ArrayList<>(values);
    }

    @Override
    public synchronized Integer get(int index) {
      return values.get(index);
    }

    @Override
    public synchronized Integer set(int index, Integer value) {
      return values.set(index, value);
    }

    @Override
    public synchronized int size() {
      return values.size();
    }
  }

  /** It does not call itself ordered, and so may split off any part. */
  private static final class BackFirst<T> implements Spliterator<T> {
    private final int traits;
    private List<T> values;

    BackFirst(List<T> values, int traits) {
      this.traits = traits;
      this.values = values;
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
      if (values.isEmpty()) {
        return false;
      }
      T first = values.get(0);
      values = values.subList(1, values.size());
      action.accept(first);
      return true;
    }

    @Override
    public Spliterator<T> trySplit() {
      List<T> all = values;
      values = all.subList(0, (all.size() + 1) / 2);
      return all.size() < 2
          ? null
          : new BackFirst<>(all.subList(values.size(), all.size()), traits);
    }

    @Override
    public long estimateSize() {
      return values.size();
    }

    @Override
    public int characteristics() {
      return traits;
    }
  }
}
