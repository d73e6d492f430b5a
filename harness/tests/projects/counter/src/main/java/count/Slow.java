package count;

public interface Slow {}
