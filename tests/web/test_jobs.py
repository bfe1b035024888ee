"""The page as a delegate uses it."""
import json
import subprocess
import zipfile

from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from browser import PAGE, ROOT, PageTest

XSD = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">%s</xs:schema>'
REQUEST = """#2 7.2~Video
      <xs:element name="retries" type="xs:int"{- minOccurs="0"-}/>
"""


def words(path):
    return subprocess.check_output([ROOT / "tests/support/bin/words", path], text=True)


class Jobs(PageTest):
    def put(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def word(self, name, text):
        subprocess.run([ROOT / "tests/support/bin/word", self.folder / name], input=text, text=True, check=True)
        return self.folder / name

    def specification(self):
        return self.word("spec.docx", (ROOT / "tests/fixtures/specification.txt").read_text())

    def choose_pair(self):
        self.choose("old", self.put("a.xsd", XSD % '<xs:element name="a" type="xs:string"/>'))
        self.choose("new", self.put("b.xsd", XSD % '<xs:element name="a" type="xs:int"/>'))

    def paths(self):
        return [change["path"] for change in self.json()["changes"]]

    def test_the_example_is_reviewed_without_any_request(self):
        self.browser.get_log("performance")
        self.browser.get(PAGE.as_uri())
        self.find("#example").click()
        self.assertIn("8 changes", self.result())
        self.download("button[value='pack.zip']", "pack.zip")

        events = [json.loads(each["message"])["message"] for each in self.browser.get_log("performance")]
        addresses = [each["params"]["request"]["url"] for each in events if each["method"] == "Network.requestWillBeSent"]
        self.assertEqual([each for each in addresses if not each.startswith(("blob:", "data:"))], [PAGE.as_uri()])
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertIn("makes no network request", self.find("#promise").text)
        self.assertLess(PAGE.stat().st_size, 12_000_000)

    def test_the_filters_of_a_review_work(self):
        self.find("#example").click()
        self.result()
        self.find("#search").send_keys("Recipient")
        self.assertEqual(self.find("#shown").text, "1 of 8 shown")

    def test_a_faulty_specification_becomes_a_request_on_the_form(self):
        self.choose("old", self.specification())
        self.assertEqual([each["rule"] for each in self.json()["findings"]], ["invalid-declaration", "invalid-example"])
        self.find("#rules input").click()
        self.find("#repair").click()
        self.assertEqual(self.result(), "old/spec.docx: the chosen rules fix nothing in it")
        self.find("#rules input").click()
        self.find("#repair").click()
        self.assertIn('minOccurs="0" is removed from the global element voice', self.result())

        self.find("#cover summary").click()
        self.assertEqual(self.find("[name=specification]").get_attribute("placeholder"), "24.999")
        self.choose("form", self.word("form.docx", (ROOT / "tests/fixtures/form.txt").read_text()))
        self.find("[name=cr]").send_keys("0123")
        self.find("[name=reason]").send_keys("a/b <c>")
        shown = words(self.download("button[value='changes.docx']", "changes.docx"))
        self.assertIn("|24.999|CR|0123|rev||Current version:|18.4.0|", shown)
        self.assertIn("|Reason for change:|a/b <c>|", shown)
        self.assertIn('<xs:element name="voice" type="Settings"{- minOccurs="0"-}/>', shown)

    def test_the_pack_is_that_of_the_command(self):
        self.choose_pair()
        self.result()
        pack = zipfile.ZipFile(self.download("button[value='pack.zip']", "pack.zip"))
        for side, name in [("old", "a.xsd"), ("new", "b.xsd")]:
            (self.folder / side).mkdir()
            (self.folder / name).rename(self.folder / side / name)
        self.native("review", "old/a.xsd", "new/b.xsd", "--out", "pack")
        written = {str(path.relative_to(self.folder / "pack")): path for path in (self.folder / "pack").rglob("*.*")}
        self.assertEqual(sorted(pack.namelist()), sorted(written))
        for name in written.keys() - {"changes.docx", "attachments.zip"}:
            self.assertEqual(pack.read(name), written[name].read_bytes(), name)

    def test_a_witness_is_downloaded_from_its_link(self):
        self.choose_pair()
        change = self.json()["changes"][0]
        witness = self.download("#result a[href^=witnesses]", change["id"] + "-backward.xml")
        self.assertEqual(witness.read_text(), change["backward"]["witness"])

    def test_a_request_is_applied_to_its_specification(self):
        self.choose("old", self.specification())
        self.choose("new", self.word("request.docx", REQUEST))
        self.assertEqual(self.paths(), ["/video/retries"])

    def test_a_request_alone_gives_its_tracked_changes(self):
        self.choose("old", self.word("request.docx", XSD % '<xs:element name="a" type="xs:{-string-}{+int+}"/>'))
        self.assertEqual(self.paths(), ["/a"])

    def test_documents_are_validated_or_shown_as_broken(self):
        self.choose("documents", self.put("word.xml", "<a>one</a>"), self.put("number.xml", "<a>1</a>"), self.put("b.xml", "<b/>"))
        self.assertEqual(self.find("#stage").text, "Now choose the old version.")
        self.choose("old", self.put("a.xsd", XSD % '<xs:element name="a" type="xs:string"/>'))
        self.assertIn("3 documents: 2 valid, 1 invalid.", self.result())
        self.choose("new", self.put("b.xsd", XSD % '<xs:element name="a" type="xs:int"/>'))
        self.assertIn("Breaks 1 of your documents: word.xml", self.result())

    def test_an_error_names_the_file_and_leaves_the_page_usable(self):
        self.choose("old", self.put("cut.docx", "PK\3\4 and no more"))
        self.assertEqual(self.result(), "old/cut.docx: the zip file is damaged or cut off")
        self.choose_pair()
        self.assertEqual(self.paths(), ["/a"])

        self.find("#cover summary").click()
        self.choose("form", self.put("form.docx", "text"))
        self.find("button[value='changes.docx']").click()
        self.assertIn("form/form.docx: the form must be a .docx file", self.result())
        self.assertIn("1 change", self.result())

    def test_what_users_wrote_stays_text(self):
        self.choose("old", self.put("<img src=x>.xsd", XSD % '<xs:element name="a" fixed="&lt;img src=x>" type="xs:int"/>'))
        self.assertIn("<img src=x>", self.result())
        self.assertEqual(self.browser.execute_script("return document.images.length"), 0)

    def test_a_job_can_be_cancelled_and_run_again(self):
        self.browser.execute_script("byId('example').click(); byId('cancel').click()")
        self.assertEqual((self.result(), self.find("#stage").text), ("", "Cancelled."))
        self.find("#again").click()
        self.assertIn("8 changes", self.result())

    def test_a_job_goes_on_if_libxml2_does_not_end(self):
        self.browser.execute_script("Runner.secondsForLibxml2 = 0.2")
        nested = '<xs:sequence minOccurs="0" maxOccurs="2">%s</xs:sequence>'
        groups = "".join(f'<xs:group name="g{n}"><xs:sequence><xs:group ref="g{n + 1}" minOccurs="0"/><xs:group ref="g{n + 1}" minOccurs="0"/></xs:sequence></xs:group>' for n in range(10))
        schema = XSD % (groups + '<xs:group name="g10"><xs:sequence><xs:element name="b"/></xs:sequence></xs:group><xs:element name="r"><xs:complexType>'
                        + nested % '<xs:group ref="g0"/>' + '</xs:complexType></xs:element><xs:element name="a" type="xs:%s"/>')
        self.choose("new", self.put("b.xsd", schema % "int"))
        self.choose("old", self.put("a.xsd", schema % "string"))
        self.assertIn("no witness is confirmed", self.result())
        self.assertEqual(self.json()["backward"], "breaking")

    def test_files_can_be_dropped(self):
        self.browser.execute_script("""
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[0]], "a.xsd"));
            byId("old").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""", XSD % '<xs:element name="a"/>')
        self.wait_until(self.result)
        self.assertEqual(self.result(), "0 errors, 0 warnings.")

    def test_it_works_by_keyboard(self):
        def press(*keys):
            ActionChains(self.browser).send_keys(*keys).perform()
            return self.browser.switch_to.active_element

        self.assertEqual([press(Keys.TAB).get_attribute("id") for _ in range(4)], ["old", "new", "documents", "example"])
        press(Keys.ENTER)
        self.assertIn("8 changes", self.result())
        self.assertEqual(press(Keys.TAB).text, "Download the Word file")
        press(Keys.ENTER)
        self.wait_until((self.downloads / "changes.docx").exists)
        (self.downloads / "changes.docx").unlink()

    def test_it_fits_390_pixels(self):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        for start in [self.find("#example").click, lambda: self.choose("old", self.specification())]:
            start()
            self.result()
            self.assertLessEqual(self.browser.execute_script("""
                for (const each of document.querySelectorAll("details")) each.open = true;
                return document.documentElement.scrollWidth - document.documentElement.clientWidth;"""), 0)
