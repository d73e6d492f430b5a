package checks;

import org.junit.jupiter.api.*;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(app.Application.class)
class SecondTest {
    @Autowired
    app.Greeter greeter;

    @Test
    void second() {
        Assertions.assertNotNull(greeter);
    }
}
