import edu.mit.csail.sdg.alloy4.*;
import edu.mit.csail.sdg.alloy4graph.*;
import edu.mit.csail.sdg.alloy4viz.*;
import edu.mit.csail.sdg.ast.*;
import edu.mit.csail.sdg.parser.*;
import edu.mit.csail.sdg.translator.*;
import java.io.*;
import java.lang.reflect.*;
import java.util.*;

/**
 * Prints the graphs that the Alloy Analyzer draws, with no window.
 * The arguments come in threes: a model, a theme, and the XML file of an instance, which is written if it is not there.
 * For each it prints a line of JSON after "@@ ": a list with a graph for each state and each choice of projected atoms.
 */
public class Graphs {
  public static void main(String[] args) throws Exception {
    PrintStream out = new PrintStream(System.out, true, "UTF-8");
    for (int at = 0; at < args.length; at += 3) {
      File xml = new File(args[at + 2]);
      if (!xml.exists()) solve(args[at], xml);
      List<String> graphs = new ArrayList<>();
      int states = 0;
      for (XMLNode child : new XMLNode(xml)) if (child.is("instance")) states++;
      for (int state = 0; state < states; state++) {
        AlloyInstance instance = StaticInstanceReader.parseInstance(xml, state);
        VizState view = new VizState(instance);
        view.loadPaletteXML(args[at + 1]);
        for (Map<AlloyType, AlloyAtom> projection : projections(instance, view))
          graphs.add(graph(instance, view, state, projection));
      }
      out.println("@@ " + graphs);
    }
  }

  /** Saves the first instance of the first command that has one, with the functions of every module. */
  static void solve(String file, File xml) {
    CompModule model = CompUtil.parseEverything_fromFile(null, null, file);
    for (Command command : model.getAllCommands()) {
      if (command.expects == 0) continue;
      A4Solution solution =
          TranslateAlloyToKodkod.execute_command(null, model.getAllReachableSigs(), command, new A4Options());
      if (!solution.satisfiable()) continue;
      solution.writeXML(xml.getPath(), model.getAllReachableUserDefinedFunc());
      return;
    }
  }

  static List<Map<AlloyType, AlloyAtom>> projections(AlloyInstance instance, VizState view) {
    List<Map<AlloyType, AlloyAtom>> all = List.of(Map.of());
    for (AlloyType type : view.getProjectedTypes()) {
      List<AlloyAtom> atoms = new ArrayList<>(instance.type2atoms(type));
      if (atoms.isEmpty()) atoms.add(null);
      List<Map<AlloyType, AlloyAtom>> longer = new ArrayList<>();
      for (Map<AlloyType, AlloyAtom> projection : all) {
        for (AlloyAtom atom : atoms) {
          longer.add(new LinkedHashMap<>(projection));
          longer.get(longer.size() - 1).put(type, atom);
        }
      }
      all = longer;
    }
    return all;
  }

  static String graph(AlloyInstance instance, VizState view, int state, Map<AlloyType, AlloyAtom> projection)
      throws Exception {
    Graph graph = new Graph(1);
    Constructor<StaticGraphMaker> maker = StaticGraphMaker.class.getDeclaredConstructor(
        Graph.class, AlloyInstance.class, VizState.class, AlloyProjection.class);
    maker.setAccessible(true);
    maker.newInstance(graph, instance, view, new AlloyProjection(projection));
    Field labels = GraphNode.class.getDeclaredField("labels");
    Field shape = GraphNode.class.getDeclaredField("shape");
    labels.setAccessible(true);
    shape.setAccessible(true);

    List<String> atoms = new ArrayList<>(), nodes = new ArrayList<>(), edges = new ArrayList<>();
    projection.forEach((type, atom) -> { if (atom != null) atoms.add(quote(type.getName()) + ":" + name(atom)); });
    for (GraphNode node : graph.nodes) {
      List<String> lines = new ArrayList<>();
      if (labels.get(node) != null) for (Object line : (List<?>) labels.get(node)) lines.add(quote(line));
      nodes.add("{\"atom\":" + name(node.uuid) + ",\"shape\":" + quote(shape.get(node)) + ",\"lines\":" + lines + "}");
    }
    for (GraphEdge edge : graph.edges) {
      edges.add("{\"tuple\":" + ((AlloyTuple) edge.uuid).getAtoms().stream().map(Graphs::name).toList()
          + ",\"relation\":" + quote(((AlloyRelation) edge.group).getName()) + ",\"label\":" + quote(edge.label())
          + ",\"both\":" + (edge.ahead() && edge.bhead()) + "}");
    }
    return "{\"state\":" + state + ",\"projection\":{" + String.join(",", atoms) + "},\"nodes\":" + nodes
        + ",\"edges\":" + edges + "}";
  }

  /** As in the XML. */
  static String name(Object atom) {
    try {
      Field name = AlloyAtom.class.getDeclaredField("originalName");
      name.setAccessible(true);
      return quote(name.get(atom));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static String quote(Object text) {
    return "\"" + String.valueOf(text).replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
  }
}
