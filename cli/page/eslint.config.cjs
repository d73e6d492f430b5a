const { recommended } = require("@eslint/js").configs;

module.exports = [
    {
        files: ["**/*.js"],
        languageOptions: { sourceType: "script" },
        rules: {
            ...recommended.rules,
            // The scripts share one scope, in which the type checker finds what is undefined.
            "no-undef": "off",
            // The user's text must never be read as markup.
            "no-restricted-properties": [
                "error",
                ...["innerHTML", "outerHTML", "insertAdjacentHTML", "write"].map((property) => ({ property })),
            ],
        },
    },
];
