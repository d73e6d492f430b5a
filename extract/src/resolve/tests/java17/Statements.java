package statements; //= Failure<IOException<Exception<Throwable<Object InterruptedException<Exception<Throwable<Object

import java.io.*;
import java.lang.annotation.*;
import java.util.*;

enum Color { RED, GREEN }
class Failure extends IOException {}
class Label { public String toString() { return ""; } }
class Door implements AutoCloseable { public void close() {} }
class Labels implements Iterable<Label> { public ListIterator<Label> iterator() { return null; } }

@Target({ElementType.TYPE_USE, ElementType.METHOD})       //= ElementType.TYPE_USE
@interface Tag { int[] value() default A.RED; }           //= A.RED <:Annotation

class A {
    static final int RED = 1;

    @Tag({RED, 2})                                        //= A.RED
    void labels(Color color, int number) {
        switch (color) { case RED: }                      //= Color.RED !A.RED
        switch (number) { case RED: }                     //= A.RED !Color.RED
        final int local = 1;
        List<@Tag(RED) String> tagged;                    //= A.RED
        @Tag(local) String text;                          //= local<int
    }

    void implied(Label label, Labels labels, Label[] array, Door door, String text) throws Exception {
        text = label + "" + 1;                            //= +Label.toString()
        text += labels;                                   //= +Object.toString()
        text = text + 1;                                  //= !+String.toString() !+Object.toString()
        assert text != null : label;                      //= +Label.toString()
        for (var each : labels) {}                        //= each:Label +Labels.iterator() +ListIterator.hasNext() +ListIterator.next()
        for (var each : array) {}                         //= each:Label
        try (var reader = new StringReader("")) {}        //= +StringReader.close()
        try (door) { wait(); throw new Failure(); }       //= +Door.close()
        catch (Failure | RuntimeException e) { e.getMessage(); } //= e:Exception Throwable.getMessage()
    }
}
