package app;

import org.springframework.context.annotation.*;

@Configuration
@ComponentScan
public class Application {}
