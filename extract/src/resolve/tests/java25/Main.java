import module java.sql;

String greeting = "";

String greet(Path path, Connection connection, Logger logger) throws Exception {
    connection.commit();                                  //= Connection.commit()
    logger.info(greeting);                                //= Logger.info(String) Main.greeting
    return Files.readString(path);                        //= Files.readString(Path)
}

void main() throws Exception {
    List.of(greet(null, null, null)).forEach(line -> {}); //= Main.greet(Path,Connection,Logger) line:String
}
