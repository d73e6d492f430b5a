package shop;

class Document {}
