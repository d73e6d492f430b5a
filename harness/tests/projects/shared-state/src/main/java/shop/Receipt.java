package shop;

class Receipt implements java.io.Serializable {
    private static final long serialVersionUID = 1;
}
