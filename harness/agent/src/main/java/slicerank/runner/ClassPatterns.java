package slicerank.runner;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** Surefire's includes or excludes: Ant patterns of files or of classes, at any depth, or {@code %regex[...]}. */
final class ClassPatterns {
    private static final String REGEX = "%regex[";

    private final List<Pattern> patterns = new ArrayList<>();

    ClassPatterns(List<String> configured, String otherwise) {
        for (String list : configured.isEmpty() ? Collections.singletonList(otherwise) : configured) {
            for (String pattern : list.trim().split("\\s*,\\s*")) {
                boolean isRegex = pattern.startsWith(REGEX);
                patterns.add(Pattern.compile(
                        isRegex ? pattern.substring(REGEX.length(), pattern.length() - 1) : translate(pattern)));
            }
        }
    }

    boolean match(String className) {
        String file = className.replace('.', '/') + ".class";
        return patterns.stream().anyMatch(pattern -> pattern.matcher(file).matches());
    }

    private static String translate(String pattern) {
        String path = pattern.replace('\\', '/').replaceFirst("\\.(java|class|\\*)$", "").replace('.', '/');
        path = path.endsWith("/") ? path + "**" : path;
        StringBuilder regex = new StringBuilder("(.*/)?");
        for (int at = 0; at < path.length(); at++) {
            if (path.startsWith("**/", at)) {
                regex.append("(.*/)?");
                at += 2;
            } else if (path.substring(at).equals("**")) {
                regex.append(".*");
                at++;
            } else if (path.charAt(at) == '*' || path.charAt(at) == '?') {
                regex.append(path.charAt(at) == '*' ? "[^/]*" : "[^/]");
            } else {
                regex.append(Pattern.quote(path.substring(at, at + 1)));
            }
        }
        return regex + "\\.class";
    }
}
