package slicerank.agent;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The probes of one method: where a line starts, and at every jump target and handler, since control can enter a line
 * in its middle. Lines share a probe while nothing between them can jump or throw.
 */
final class MethodProbes {
    private static final int EXTRA_STACK = 3;

    private final String owner;
    private final MethodNode method;
    private final List<MemoSite> sites;
    /** By the instruction that each goes before. The first is the method's entry. */
    private final Map<AbstractInsnNode, Probe> probes = new LinkedHashMap<>();

    MethodProbes(ClassNode type, MethodNode method, List<MemoSite> sites, boolean wholeMethod) {
        this.owner = type.name.replace('/', '.');
        this.method = method;
        this.sites = sites;
        place(wholeMethod);

        Probe entry = probes.values().iterator().next();
        if (method.name.equals("<init>")) {
            entry.facts.add(Fact.CONSTRUCTS.about(owner));
        } else if ((method.access & Opcodes.ACC_STATIC) == 0 && (type.access & Opcodes.ACC_INTERFACE) == 0) {
            entry.facts.add(Fact.RUNS_INSTANCE_METHOD.about(owner));
        }
        for (TryCatchBlockNode block : method.tryCatchBlocks) {
            Instructions.addClass(Fact.MENTIONS, block.type, entry.facts);
        }
    }

    Collection<Probe> probes() {
        return probes.values();
    }

    boolean fillsFields() {
        for (MemoSite site : sites) {
            if (site.isOnObject()) {
                return true;
            }
        }
        return false;
    }

    private void place(boolean wholeMethod) {
        Set<LabelNode> targets = new HashSet<>();
        Set<AbstractInsnNode> barred = new HashSet<>();
        for (TryCatchBlockNode block : method.tryCatchBlocks) {
            targets.add(block.handler);
            if (block.type == null) {
                barred.addAll(Instructions.selfCoveredStart(block.handler));
            }
        }
        for (AbstractInsnNode instruction : method.instructions) {
            targets.addAll(Instructions.targets(instruction));
        }

        Probe probe = null;
        boolean atTarget = false;
        boolean certain = true;
        List<Integer> newLines = new ArrayList<>();
        Integer line = null;
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof LabelNode) {
                atTarget |= targets.contains(instruction);
            } else if (instruction instanceof LineNumberNode) {
                line = ((LineNumberNode) instruction).line;
                newLines.add(line);
            } else if (instruction.getOpcode() >= 0 && !barred.contains(instruction)) {
                if (probe == null || !wholeMethod && (atTarget || !certain && !newLines.isEmpty())) {
                    probe = new Probe(owner);
                    probes.put(instruction, probe);
                    certain = true;
                    if (line != null) {
                        probe.lines.add(line);
                    }
                }
                probe.lines.addAll(newLines);
                newLines.clear();
                atTarget = false;
                certain &= Instructions.alwaysContinues(instruction);
                Instructions.addFacts(instruction, probe.facts);
                for (MemoSite site : sites) {
                    if (site.guard == instruction) {
                        probe.facts.add(Fact.CONSULTS.about(site.state));
                    }
                }
            }
        }
    }

    /** Returns the number after that of the last probe. */
    int insert(int marker, int firstNumber, boolean classHasMemoFields) {
        InsnList code = method.instructions;
        List<AbstractInsnNode> returns = new ArrayList<>();
        for (AbstractInsnNode instruction : code) {
            if (ClassInstrumenter.isReturn(instruction)) {
                returns.add(instruction);
            }
        }

        // Before one instruction, extents open ahead of its probe, so as to hold it.
        List<Integer> siteNumbers = new ArrayList<>();
        for (MemoSite site : sites) {
            siteNumbers.add(Scopes.addSite(Scopes.MEMO, site.state, marker));
        }
        for (int at = 0; at < sites.size(); at++) {
            insertEnds(sites.get(at), siteNumbers.get(at));
        }
        for (int at = 0; at < sites.size(); at++) {
            insertStart(sites.get(at), marker, siteNumbers.get(at));
        }
        int number = firstNumber;
        for (Map.Entry<AbstractInsnNode, Probe> probe : probes.entrySet()) {
            String far = number < Probes.PAGE ? "" : "Far";
            boolean isEntry = number == firstNumber;
            code.insertBefore(
                    probe.getKey(), isEntry ? call("enter" + far, marker, number) : call("hit" + far, number));
            number++;
        }
        for (int at = 0; at < sites.size(); at++) {
            for (AbstractInsnNode exit : sites.get(at).exits) {
                code.insertBefore(exit, call("close", siteNumbers.get(at)));
            }
        }

        if (method.name.equals("<clinit>")) {
            int site = Scopes.addSite(Scopes.INITIALIZER, owner, marker);
            code.insert(call("open", site));
            for (AbstractInsnNode exit : returns) {
                code.insertBefore(exit, call("close", site));
            }
        } else if (method.name.equals("<init>") && classHasMemoFields) {
            for (AbstractInsnNode exit : returns) {
                code.insertBefore(exit, callOnThis("constructed", marker));
            }
        }
        method.maxStack += EXTRA_STACK;
        relabelAllocations();
        return number;
    }

    private void insertStart(MemoSite site, int marker, int number) {
        InsnList start = site.isOnObject() ? callOnThis("openOn", marker, number) : call("open", number);
        if (!site.isCall()) {
            start.add(call("fills"));
        }
        method.instructions.insertBefore(site.start, start);
    }

    private void insertEnds(MemoSite site, int number) {
        if (site.isCall()) {
            method.instructions.insert(site.start, call("close", number));
        }
        for (AbstractInsnNode join : site.joins) {
            method.instructions.insertBefore(join, call("close", number));
        }
    }

    /** A frame names an object under construction by the label of its {@code new}, which a probe may now follow. */
    private void relabelAllocations() {
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
            if (instruction instanceof FrameNode) {
                relabel(((FrameNode) instruction).local);
                relabel(((FrameNode) instruction).stack);
            }
        }
    }

    private void relabel(List<Object> types) {
        for (int at = 0; types != null && at < types.size(); at++) {
            if (types.get(at) instanceof LabelNode) {
                AbstractInsnNode allocation = (LabelNode) types.get(at);
                while (allocation.getOpcode() != Opcodes.NEW) {
                    allocation = allocation.getNext();
                }
                LabelNode label = new LabelNode();
                method.instructions.insertBefore(allocation, label);
                types.set(at, label);
            }
        }
    }

    private static InsnList call(String name, int... arguments) {
        return call(name, "(", arguments);
    }

    private static InsnList callOnThis(String name, int... arguments) {
        InsnList code = call(name, "(Ljava/lang/Object;", arguments);
        code.insert(new VarInsnNode(Opcodes.ALOAD, 0));
        return code;
    }

    private static InsnList call(String name, String descriptorStart, int[] arguments) {
        InsnList code = new InsnList();
        StringBuilder descriptor = new StringBuilder(descriptorStart);
        for (int value : arguments) {
            code.add(value <= Short.MAX_VALUE ? new IntInsnNode(Opcodes.SIPUSH, value) : new LdcInsnNode(value));
            descriptor.append('I');
        }
        code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, "slicerank/agent/Probes", name, descriptor + ")V", false));
        return code;
    }
}
