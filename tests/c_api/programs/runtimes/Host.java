public class Host {
    static native String runScript(String path);
    static native int negate(long state, int number);

    static int fromLua(long state, int number) {
        if (number % 1000 == 0)
            System.gc();
        return negate(state, number);
    }

    public static void main(String[] arguments) throws InterruptedException {
        System.load(arguments[0]);
        Runnable run = () -> System.out.println(runScript(arguments[1]));
        run.run();
        Thread small = new Thread(null, run, "small", 256 << 10);
        small.start();
        small.join();
    }
}
