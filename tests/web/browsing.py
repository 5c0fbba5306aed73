"""Using pages as a browser without scripts would: reading them, and sending the forms that they hold."""

from lxml import html


class Screen:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        self.document = html.fromstring(response.text)

    @classmethod
    def open(cls, client, url, **query):
        response = client.get(url, params=query or None)
        assert response.status_code == 200, response.text
        return cls(client, response)

    @property
    def path(self):
        return self.response.url.path

    @property
    def text(self):
        return " ".join(self.document.text_content().split())

    def texts(self, xpath):
        return [" ".join(node.text_content().split()) for node in self.document.xpath(xpath)]

    @property
    def row_names(self):
        return self.texts("//tbody/tr/th//a")

    @property
    def errors(self):
        """The message beside each field that has one, by the field's name."""
        marked = self.document.xpath("//p[starts-with(@id, 'error-')]")
        return {node.get("id").removeprefix("error-"): node.text_content() for node in marked}

    def value(self, name):
        return self._field(name).value

    def fill(self, fields):
        """Only fields that the page has, and only choices that it offers, can be filled in."""
        for name, value in fields.items():
            field = self._field(name)
            setattr(field, "checked" if isinstance(value, bool) else "value", value)
        return self

    def press(self, label, value=None):
        """`value` tells apart buttons with the same label."""
        buttons = self.document.xpath("//button[normalize-space() = $label]", label=label)
        (button,) = [each for each in buttons if value in (None, each.get("value"))]
        form = next(button.iterancestors("form"))
        values = dict(form.form_values())
        if button.get("name"):
            values[button.get("name")] = button.get("value")
        return Screen(self.client, self.client.post(form.action, data=values))

    def table(self, label):
        """The text in each cell of a table's body."""
        rows = self.document.xpath("//*[@aria-label = $label]//tbody/tr", label=label)
        return [[" ".join(cell.text_content().split()) for cell in row] for row in rows]

    def follow(self, label):
        link = self.document.xpath("//a[normalize-space() = $label]", label=label)[0]
        return Screen.open(self.client, str(self.response.url.join(link.get("href"))))

    def _field(self, name):
        (field,) = self.document.xpath(
            "//*[self::input or self::select or self::textarea][@name = $name]", name=name
        )
        return field


class Site:
    """One stored workspace, through its pages and the API."""

    def __init__(self, client, id):
        self.client, self.id, self.url = client, id, f"/workspaces/{id}"
        self.api = f"/api/v1{self.url}"

    def open(self, path, **query):
        return Screen.open(self.client, f"{self.url}/{path}", **query)

    @property
    def data(self):
        return self.client.get(self.api).json()

    def item(self, kind, id):
        return next((item for item in self.data.get(kind, []) if item["id"] == id), None)
