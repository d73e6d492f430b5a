package shop;

class Order extends Document {
    @Deprecated
    String street;
}
